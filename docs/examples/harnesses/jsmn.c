/* Parses any text of up to three characters. It needs libjsmn-dev. */
#include <hornbeam.h>
#include <jsmn.h>

enum { LENGTH = 3, TOKENS = 2 };

int main(void) {
  char text[LENGTH];
  for (int i = 0; i < LENGTH; ++i)
    text[i] = hornbeam_char();

  jsmn_parser parser;
  jsmntok_t tokens[TOKENS];
  jsmn_init(&parser);
  int count = jsmn_parse(&parser, text, LENGTH, tokens, TOKENS);

  hornbeam_assert(parser.toknext <= TOKENS);
  hornbeam_assert(parser.pos <= LENGTH);
  hornbeam_assert(count >= JSMN_ERROR_PART);
  if (count > 0) {
    hornbeam_assert(tokens[0].start <= tokens[0].end);
    /* This one is false. */
    hornbeam_assert(tokens[0].type != JSMN_ARRAY);
  }
}
