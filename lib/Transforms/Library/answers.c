/* The memory in which the library keeps an answer. The next call of the same
   function overwrites it, and may move it. Its size and its bytes are
   unmodelled. */

unsigned __hornbeam_unmodelled_answer_size(void);

struct Answer {
  char *Block;
  size_t Size;
};

/* No answer is at the start of its block, so none can be freed. */
enum { AnswerMargin = 16, LargestAnswer = __INT_MAX__ / 2 };

static size_t unmodelledUpTo(size_t Most) {
  size_t Number = __hornbeam_unmodelled_answer_size();
  return Number < Most ? Number : Most;
}

/* The size is a multiple of Unit, and at least Least. */
static void *renewAnswer(struct Answer *Kept, size_t Unit, size_t Least) {
  if (!Kept->Block || __hornbeam_unmodelled_answer_size()) {
    __hornbeam_release_own(Kept->Block);
    Kept->Size = Least + Unit * unmodelledUpTo(LargestAnswer / Unit);
    Kept->Block =
        __hornbeam_allocate_own(AnswerMargin + Kept->Size, AnswerMargin);
  }
  __hornbeam_scramble(Kept->Block, AnswerMargin + Kept->Size);
  return Kept->Block + AnswerMargin;
}

/* Any number of strings, the last of which ends with the block. */
static void renewTexts(struct Answer *Texts) {
  char *Start = renewAnswer(Texts, 1, 1);
  Start[Texts->Size - 1] = 0;
}

static char *anyText(const struct Answer *Texts) {
  return Texts->Block + AnswerMargin + unmodelledUpTo(Texts->Size - 1);
}
