"""Running a stored run again."""
