/* One kind of link, chosen when linking: packet.c or xdp.c. Frames are written and read in the rings. */
#ifndef BASELINE_LINK_H
#define BASELINE_LINK_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { ETHER_TYPE = 0x88AB, FRAME = 60, SLOT = 2048 };

void link_open(int interface);
/* A free transmit slot, or NULL. */
uint8_t *link_claim(void);
void link_commit(void);
/* The oldest received frame, or NULL. It stays until link_release. */
const uint8_t *link_peek(void);
void link_release(void);

static inline long must(long result, const char *what) {
  if (result < 0) {
    perror(what);
    exit(1);
  }
  return result;
}

#endif
