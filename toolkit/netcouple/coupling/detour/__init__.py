"""The least detour that any allowed coupling can have. docs/bounds.md has the proof."""
