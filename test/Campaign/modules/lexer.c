/* Splits a line into numbers, words and signs. */
enum NAME_kind { NAME_END, NAME_NUMBER, NAME_WORD, NAME_SIGN };

struct NAME_token {
  enum NAME_kind kind;
  int value;
  char text[8];
};

struct NAME {
  char *line;
  int length, position;
};

static int NAME_peek(const struct NAME *lexer) {
  return lexer->position < lexer->length ? lexer->line[lexer->position] : 0;
}

static void NAME_advance(struct NAME *lexer) {
  if (lexer->position < lexer->length)
    ++lexer->position;
}

static void NAME_number(struct NAME *lexer, struct NAME_token *token) {
  token->kind = NAME_NUMBER;
  token->value = 0;
  for (int c; (c = NAME_peek(lexer)) >= '0' && c <= '9'; NAME_advance(lexer))
    if (token->value < 100000)
      token->value = token->value * 10 + (c - '0');
}

static void NAME_word(struct NAME *lexer, struct NAME_token *token) {
  unsigned used = 0;
  token->kind = NAME_WORD;
  for (int c; (c = NAME_peek(lexer)) >= 'a' && c <= 'z'; NAME_advance(lexer))
    if (used < sizeof token->text - 1)
      token->text[used++] = c;
  token->text[used] = 0;
}

static void NAME_next(struct NAME *lexer, struct NAME_token *token) {
  while (NAME_peek(lexer) == ' ')
    NAME_advance(lexer);
  int c = NAME_peek(lexer);
  if (c >= '0' && c <= '9') {
    NAME_number(lexer, token);
  } else if (c >= 'a' && c <= 'z') {
    NAME_word(lexer, token);
  } else {
    token->kind = c ? NAME_SIGN : NAME_END;
    token->value = c;
    NAME_advance(lexer);
  }
}

int NAME_run(void) {
  struct NAME lexer = {malloc(CAPACITY), 0, 0};
  struct NAME_token token = {NAME_END};
  unsigned seen[4] = {0};
  if (!lexer.line)
    return 1;
  while (lexer.length < CAPACITY && input())
    lexer.line[lexer.length++] = input();
  do {
    NAME_next(&lexer, &token);
    ++seen[token.kind];
  } while (token.kind != NAME_END);
  assert(lexer.position <= CAPACITY);
  free(lexer.line);
  return seen[NAME_WORD] > seen[NAME_NUMBER];
}
