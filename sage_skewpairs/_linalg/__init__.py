"""The only layer that knows which field, and which library, it is working on."""
