"""What changes the books: imports, events, proposals, releases, purchases and bookings."""
