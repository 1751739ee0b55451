"""All numba code, and nothing else. Kernels take the named records of `records`, and fill the caller's buffers."""
