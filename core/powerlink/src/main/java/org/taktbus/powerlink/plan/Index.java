package org.taktbus.powerlink.plan;

/** The communication objects that a configuration writes, by their indices in DS 301 and DS 302. */
public final class Index {
    public static final int DEVICE_TYPE = 0x1000;
    public static final int CYCLE_LENGTH = 0x1006;
    public static final int IDENTITY = 0x1018;
    public static final int VERIFY_CONFIGURATION = 0x1020;
    public static final int MN_CYCLE_EXCEEDED = 0x1C02;
    public static final int MN_PRES_LOSS_THRESHOLDS = 0x1C09;
    public static final int CN_SOC_LOSS = 0x1C0B;
    public static final int CN_SOA_LOSS = 0x1C0C;
    public static final int CN_PREQ_LOSS = 0x1C0D;
    public static final int SOC_TOLERANCE = 0x1C14;
    public static final int MN_STATUS_LOSS_THRESHOLDS = 0x1C17;
    public static final int EXPECTED_DATES = 0x1F26;
    public static final int EXPECTED_TIMES = 0x1F27;
    public static final int START_UP = 0x1F80;
    public static final int NODE_ASSIGNMENT = 0x1F81;
    public static final int FEATURE_FLAGS = 0x1F82;
    public static final int EXPECTED_DEVICE_TYPES = 0x1F84;
    public static final int BOOT_TIME = 0x1F89;
    public static final int MN_CYCLE_TIMING = 0x1F8A;
    public static final int PREQ_LIMITS = 0x1F8B;
    public static final int PRES_LIMITS = 0x1F8D;
    public static final int PRES_TIMEOUTS = 0x1F92;
    public static final int CYCLE_TIMING = 0x1F98;
    public static final int MULTIPLEX_ASSIGNMENT = 0x1F9B;

    /** The sub-index of a threshold in an error counter's record. */
    public static final int THRESHOLD = 3;

    /** The sub-indices of {@link #CYCLE_TIMING}. */
    public static final class Timing {
        public static final int MAX_SENT = 1;
        public static final int MAX_RECEIVED = 2;
        public static final int PRES_LATENCY = 3;
        public static final int PREQ_LIMIT = 4;
        public static final int PRES_LIMIT = 5;
        public static final int ASND_LATENCY = 6;
        public static final int MULTIPLEXED_CYCLES = 7;
        public static final int MTU = 8;
        public static final int PRESCALER = 9;

        private Timing() {}
    }

    /** The bits of {@link #NODE_ASSIGNMENT}. */
    public static final class Assignment {
        public static final long EXISTS = 1;
        public static final long IS_CN = 1 << 1;
        public static final long START = 1 << 2;
        public static final long MANDATORY = 1 << 3;
        public static final long KEEP_ALIVE = 1 << 4;
        public static final long CHECK_SOFTWARE = 1 << 5;
        public static final long UPDATE_SOFTWARE = 1 << 6;
        public static final long ASYNC_ONLY = 1 << 8;
        public static final long MULTIPLEXED = 1 << 9;
        public static final long ROUTER_1 = 1 << 10;
        public static final long ROUTER_2 = 1 << 11;
        public static final long MN_PRES = 1 << 12;
        public static final long CHAINED = 1 << 14;
        public static final long VALID = 1L << 31;

        private Assignment() {}
    }

    private Index() {}
}
