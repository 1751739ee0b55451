"""Many variants of one topology, side by side in the processor's vector registers."""
