"""Lie algebras, invariant subspaces, pseudo-isometry and groups of genus 2."""
