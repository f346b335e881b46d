"""The methods of a pair, one topic a file. They are thin: the mathematics lies below."""
