"""The earliest day for which a quantity can be promised without hurting anything already booked."""
