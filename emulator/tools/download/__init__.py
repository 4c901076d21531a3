"""`fetch` and `cases`: the data services, and transfers from them."""
