package org.taktbus.powerlink.mn;

/** The objects of the managing node's dictionary that it acts on or keeps up to date. */
final class MnIndex {
    static final int CYCLE_LENGTH = 0x1006;
    static final int VERIFY_CONFIGURATION = 0x1020;
    static final int SDO_TIMEOUT = 0x1300;
    static final int RECEIVE_CHANNELS = 0x1400;
    static final int TRANSMIT_CHANNELS = 0x1800;

    /** From a channel's parameters to its mapping. */
    static final int TO_MAPPING = 0x200;

    static final int CYCLE_EXCEEDED = 0x1C02;
    static final int PRES_LOSS_TOTALS = 0x1C07;
    static final int PRES_LOSS_COUNTS = 0x1C08;
    static final int PRES_LOSS_THRESHOLDS = 0x1C09;
    static final int SOC_TOLERANCE = 0x1C14;
    static final int STATUS_LOSS_TOTALS = 0x1C15;
    static final int STATUS_LOSS_COUNTS = 0x1C16;
    static final int STATUS_LOSS_THRESHOLDS = 0x1C17;
    static final int EXPECTED_DATES = 0x1F26;
    static final int EXPECTED_TIMES = 0x1F27;
    static final int START_UP = 0x1F80;
    static final int NODE_ASSIGNMENT = 0x1F81;

    /** Followed by the lists of vendors, products, revisions and serial numbers. */
    static final int EXPECTED_DEVICE_TYPES = 0x1F84;

    static final int BOOT_TIME = 0x1F89;
    static final int MN_CYCLE_TIMING = 0x1F8A;
    static final int PREQ_LIMITS = 0x1F8B;
    static final int NMT_STATE = 0x1F8C;
    static final int PRES_LIMITS = 0x1F8D;
    static final int NODE_STATES = 0x1F8E;
    static final int EXPECTED_STATES = 0x1F8F;
    static final int PRES_TIMEOUTS = 0x1F92;
    static final int CYCLE_TIMING = 0x1F98;
    static final int MULTIPLEX_ASSIGNMENT = 0x1F9B;
    static final int POLL_ORDER = 0x1F9C;
    static final int REQUEST_COMMAND = 0x1F9F;

    private MnIndex() {}
}
