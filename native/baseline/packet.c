/* AF_PACKET with TPACKET_V2 rings. */
#include "link.h"

#include <arpa/inet.h>
#include <linux/if_packet.h>
#include <sys/mman.h>
#include <sys/socket.h>

enum { SLOTS = 256, DATA = TPACKET2_HDRLEN - sizeof(struct sockaddr_ll) };

static int fd;
static uint8_t *rings;
static unsigned received, sent;

static struct tpacket2_hdr *slot(unsigned ring, unsigned count) {
  return (struct tpacket2_hdr *)(rings + (ring * SLOTS + count % SLOTS) * SLOT);
}

void link_open(int interface) {
  int version = TPACKET_V2, on = 1;
  struct tpacket_req ring = {4096, SLOTS * SLOT / 4096, SLOT, SLOTS};
  struct packet_mreq everything = {.mr_ifindex = interface, .mr_type = PACKET_MR_PROMISC};
  struct sockaddr_ll address = {.sll_family = AF_PACKET, .sll_protocol = htons(ETHER_TYPE), .sll_ifindex = interface};
  fd = must(socket(AF_PACKET, SOCK_RAW, 0), "socket");
  must(setsockopt(fd, SOL_PACKET, PACKET_VERSION, &version, sizeof version), "PACKET_VERSION");
  must(setsockopt(fd, SOL_PACKET, PACKET_QDISC_BYPASS, &on, sizeof on), "PACKET_QDISC_BYPASS");
  must(setsockopt(fd, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &everything, sizeof everything), "PACKET_ADD_MEMBERSHIP");
  must(setsockopt(fd, SOL_PACKET, PACKET_RX_RING, &ring, sizeof ring), "PACKET_RX_RING");
  must(setsockopt(fd, SOL_PACKET, PACKET_TX_RING, &ring, sizeof ring), "PACKET_TX_RING");
  rings = mmap(NULL, 2 * SLOTS * SLOT, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, fd, 0);
  must(rings == MAP_FAILED ? -1 : 0, "mmap");
  must(bind(fd, (struct sockaddr *)&address, sizeof address), "bind");
}

uint8_t *link_claim(void) {
  struct tpacket2_hdr *header = slot(1, sent);
  unsigned status = __atomic_load_n(&header->tp_status, __ATOMIC_ACQUIRE);
  return status & (TP_STATUS_SEND_REQUEST | TP_STATUS_SENDING) ? NULL : (uint8_t *)header + DATA;
}

void link_commit(void) {
  struct tpacket2_hdr *header = slot(1, sent);
  header->tp_len = FRAME;
  __atomic_store_n(&header->tp_status, TP_STATUS_SEND_REQUEST, __ATOMIC_RELEASE);
  if (send(fd, NULL, 0, MSG_DONTWAIT) >= 0) {
    sent++;
  } else {
    __atomic_store_n(&header->tp_status, TP_STATUS_AVAILABLE, __ATOMIC_RELEASE);
  }
}

const uint8_t *link_peek(void) {
  struct tpacket2_hdr *header = slot(0, received);
  return __atomic_load_n(&header->tp_status, __ATOMIC_ACQUIRE) & TP_STATUS_USER ? (uint8_t *)header + header->tp_mac : NULL;
}

void link_release(void) { __atomic_store_n(&slot(0, received++)->tp_status, TP_STATUS_KERNEL, __ATOMIC_RELEASE); }
