/* pwd.h. In a violation, no user is found. */

struct User {
  char *Name, *Password;
  unsigned Number, Group;
  char *FullName, *Home, *Shell;
};

/* Even a search that finds nothing overwrites the last answer. */
static struct User *describeUser(struct User *User, struct Answer *Texts,
                                 int IsFound) {
  failCall();
  if (!IsFound && !Texts->Block)
    return 0;
  loseTrackIf(1);
  renewTexts(Texts);
  __hornbeam_scramble(User, sizeof *User);
  if (!IsFound)
    return 0;
  User->Name = anyText(Texts);
  User->Password = anyText(Texts);
  User->FullName = anyText(Texts);
  User->Home = anyText(Texts);
  User->Shell = anyText(Texts);
  return User;
}

/* As in glibc, each function has an answer of its own. */
#define RETURN_USER(IsFound)                                                   \
  static struct User User;                                                     \
  static struct Answer Texts;                                                  \
  return describeUser(&User, &Texts, IsFound)

/* BEGIN REPLAYED */
#ifndef RETURN_USER
#define RETURN_USER(IsFound) return (void)(IsFound), (void *)0
#endif

size_t strlen(const char *Text);
int __hornbeam_input_user_is_found(void);

void *MODEL(getpwuid)(unsigned Number) {
  RETURN_USER(__hornbeam_input_user_is_found());
}

void *MODEL(getpwnam)(const char *Name) {
  strlen(Name);
  RETURN_USER(__hornbeam_input_user_is_found());
}
/* END REPLAYED */
