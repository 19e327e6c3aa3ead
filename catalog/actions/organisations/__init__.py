"""The network's tree of districts and libraries, and their settings."""
