"""L D Lᵀ of bands and of sparse matrices."""
