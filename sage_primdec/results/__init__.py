"""Result objects: verification, display and storage."""
