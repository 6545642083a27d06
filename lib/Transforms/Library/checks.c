/* What the verifier calls for its own checks. */

/* Each byte decides a branch, so it must have been written. */
size_t MODEL(__hornbeam_use_bytes)(const char *Start, size_t Size) {
  size_t Zeros = 0;
  for (size_t I = 0; I < Size; ++I)
    if (Start[I] == 0)
      ++Zeros;
  return Zeros;
}
