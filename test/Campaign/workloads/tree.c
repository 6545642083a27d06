// Many small allocations, and pointers that are loaded from them.
#include <assert.h>
#include <stdlib.h>

enum { KEYS = 150000 };

struct node {
  unsigned key;
  struct node *left, *right;
};

static void insert(struct node **place, unsigned key) {
  while (*place)
    place = key < (*place)->key ? &(*place)->left : &(*place)->right;
  struct node *leaf = malloc(sizeof *leaf);
  leaf->key = key;
  leaf->left = leaf->right = NULL;
  *place = leaf;
}

static int count_and_free(struct node *tree) {
  if (!tree)
    return 0;
  int count = 1 + count_and_free(tree->left) + count_and_free(tree->right);
  free(tree);
  return count;
}

int main(void) {
  struct node *root = NULL;
  unsigned key = 1;
  for (int i = 0; i < KEYS; ++i) {
    // Scattered keys keep the tree shallow.
    key = key * 1664525u + 1013904223u;
    insert(&root, key);
  }
  int count = count_and_free(root);
  assert(count == KEYS);
}
