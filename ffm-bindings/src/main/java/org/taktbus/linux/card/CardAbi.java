package org.taktbus.linux.card;

/** The numbers of {@code takt-card.h} on a 64-bit processor. A test compiles each against the header. */
final class CardAbi {
    static final int ABI = 1;
    static final int TEXT = 256;

    private CardAbi() {}

    /** {@code struct takt_card}. */
    static final class Card {
        static final int SEND = 0;
        static final int RECEIVE = 8;
        static final int OUTGOING_MESSAGE = 16;
        static final int INCOMING_MESSAGE = 24;
        static final int SEND_SIZE = 32;
        static final int RECEIVE_SIZE = 36;
        static final int CYCLE = 40;
        static final int CYCLE_NS = 48;
        static final int LATENESS_NS = 56;
        static final int DELIVERY = 64;
        static final int INCOMING_LENGTH = 68;
        static final int INCOMING_SENDER = 72;
        static final int INCOMING_RECEIVER = 76;
        static final int ERRORS = 80;
        static final int UP = 84;
        static final int DESCRIPTION = 88;
        static final int SIZEOF = 344;

        private Card() {}
    }

    /** {@code struct takt_card_settings}. */
    static final class Settings {
        static final int ROLE = 0;
        static final int EVENT_DRIVEN = 4;
        static final int CYCLE_NS = 8;
        static final int NODES = 16;
        static final int NODE_COUNT = 24;
        static final int SIZEOF = 32;

        private Settings() {}
    }

    /** {@code struct takt_card_node}. */
    static final class Node {
        static final int ID = 0;
        static final int PDU_SIZE = 2;
        static final int MONITORED = 3;
        static final int SIZEOF = 4;

        private Node() {}
    }
}
