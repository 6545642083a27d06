/* Puts two items with any keys into a table and a list. It needs uthash-dev. */
#include <hornbeam.h>
#include <uthash.h>
#include <utlist.h>

struct item {
  int key;
  struct item *next;
  UT_hash_handle hh;
};

int main(void) {
  struct item first = {.key = hornbeam_int()}, second = {.key = hornbeam_int()};
  struct item *list = NULL, *table = NULL, *found;
  int length;

  LL_PREPEND(list, &first);
  LL_PREPEND(list, &second);
  LL_COUNT(list, found, length);
  hornbeam_assert(length == 2);

  HASH_ADD_INT(table, key, &first);
  hornbeam_assert(HASH_COUNT(table) == 1);
  HASH_FIND_INT(table, &second.key, found);
  hornbeam_assert(found == NULL || found->key == second.key);
  /* This one is false: the keys can be equal. */
  hornbeam_assert(found == NULL);
}
