// Stands in for a header that glibc has merged into locale.h, and that a server built on an older
// system includes.
#include <locale.h>
