"""The Structural Analysis Format, a workbook that many programs read: one of its plane frames in, and a model out."""
