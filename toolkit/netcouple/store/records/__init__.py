"""Networks, runs and studies as rows and relationships, the same for both engines."""
