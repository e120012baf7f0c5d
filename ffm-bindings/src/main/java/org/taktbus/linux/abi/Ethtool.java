package org.taktbus.linux.abi;

/** Requests to an interface's driver. */
public final class Ethtool {
    public static final int SIOCETHTOOL = 0x8946;
    public static final int SIOCSHWTSTAMP = 0x89B0;
    public static final int SIOCGHWTSTAMP = 0x89B1;
    public static final int ETHTOOL_GCOALESCE = 14;
    public static final int ETHTOOL_GCHANNELS = 60;
    public static final int ETHTOOL_GET_TS_INFO = 65;

    private Ethtool() {}

    public static final class Ifreq {
        public static final int SIZEOF = 40;
        public static final int IFR_NAME = 0;
        public static final int IFR_DATA = 16;

        private Ifreq() {}
    }

    public static final class EthtoolChannels {
        public static final int SIZEOF = 36;
        public static final int RX_COUNT = 20;
        public static final int COMBINED_COUNT = 32;

        private EthtoolChannels() {}
    }

    public static final class EthtoolTsInfo {
        public static final int SIZEOF = 44;
        public static final int SO_TIMESTAMPING = 4;
        public static final int PHC_INDEX = 8;
        public static final int TX_TYPES = 12;
        public static final int RX_FILTERS = 28;

        private EthtoolTsInfo() {}
    }

    public static final class EthtoolCoalesce {
        public static final int SIZEOF = 92;
        public static final int RX_COALESCE_USECS = 4;
        public static final int TX_COALESCE_USECS = 20;
        public static final int USE_ADAPTIVE_RX_COALESCE = 40;
        public static final int USE_ADAPTIVE_TX_COALESCE = 44;

        private EthtoolCoalesce() {}
    }
}
