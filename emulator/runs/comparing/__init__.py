"""What differs between two runs. `compare`, `replay` and a resumed operation all ask here."""
