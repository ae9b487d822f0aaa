"""A firm's own standards: its profile, and the kit that it hands out."""
