"""Writing a run folder and its report page."""
