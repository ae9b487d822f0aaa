"""The functions' definitions, one module a topic."""
