"""The public catalogue and its interfaces for other systems. It only reads."""
