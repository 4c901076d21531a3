"""`day` and `demo`: finding a date's data, running every program, and the site that shows them."""
