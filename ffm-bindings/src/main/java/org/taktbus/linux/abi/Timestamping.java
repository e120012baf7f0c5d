package org.taktbus.linux.abi;

/** Timestamps and launch time. */
public final class Timestamping {
    public static final int SOF_TIMESTAMPING_TX_HARDWARE = 1;
    public static final int SOF_TIMESTAMPING_TX_SOFTWARE = 2;
    public static final int SOF_TIMESTAMPING_RX_HARDWARE = 4;
    public static final int SOF_TIMESTAMPING_SOFTWARE = 16;
    public static final int SOF_TIMESTAMPING_RAW_HARDWARE = 64;
    public static final int SOF_TIMESTAMPING_OPT_TSONLY = 0x800;
    public static final int SOF_TXTIME_REPORT_ERRORS = 2;
    public static final int HWTSTAMP_TX_ON = 1;
    public static final int HWTSTAMP_FILTER_ALL = 1;
    public static final int SO_EE_ORIGIN_TXTIME = 6;
    public static final int SO_EE_ORIGIN_TIMESTAMPING = 4;

    private Timestamping() {}

    public static final class HwtstampConfig {
        public static final int SIZEOF = 12;
        public static final int TX_TYPE = 4;
        public static final int RX_FILTER = 8;

        private HwtstampConfig() {}
    }

    public static final class SockTxtime {
        public static final int SIZEOF = 8;
        public static final int CLOCKID = 0;
        public static final int FLAGS = 4;

        private SockTxtime() {}
    }

    public static final class SockExtendedErr {
        public static final int SIZEOF = 16;
        public static final int EE_ORIGIN = 4;

        private SockExtendedErr() {}
    }
}
