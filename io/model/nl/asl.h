/* ASL's header, without its macros for the functions of the C library. It still takes many plain words, such
 * as `filename` and `real`, so it comes after all other headers. */
#ifndef CQP_IO_MODEL_NL_ASL_H
#define CQP_IO_MODEL_NL_ASL_H

#define NO_STDIO1
#include <asl_pfgh.h>
#undef exit
#undef getenv
#undef strtod

#endif
