"""Acts on the columns that change what a row means. Such a column is understood, or it stops the import."""
