package org.taktbus.powerlink.cn;

import static org.taktbus.engine.DataType.BOOLEAN;
import static org.taktbus.engine.DataType.DOMAIN;
import static org.taktbus.engine.DataType.IP_ADDRESS;
import static org.taktbus.engine.DataType.OCTET_STRING;
import static org.taktbus.engine.DataType.UNSIGNED16;
import static org.taktbus.engine.DataType.UNSIGNED32;
import static org.taktbus.engine.DataType.UNSIGNED64;
import static org.taktbus.engine.DataType.UNSIGNED8;
import static org.taktbus.engine.DataType.VISIBLE_STRING;
import static org.taktbus.engine.dictionary.Entry.Access.CONSTANT;
import static org.taktbus.engine.dictionary.Entry.Access.READ_ONLY;
import static org.taktbus.engine.dictionary.Entry.Access.READ_WRITE;

import java.util.ArrayList;
import java.util.List;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.dictionary.Dictionary;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.powerlink.concise.Index;
import org.taktbus.powerlink.frame.ErrorEntry;
import org.taktbus.powerlink.frame.IdentResponse;
import org.taktbus.powerlink.frame.NodeList;
import org.taktbus.powerlink.sdo.Ip;

/**
 * The communication objects of a controlled node, with the names and defaults of EPSG's object template. Those that a
 * description lacks are supplied, and those that it leaves without a value get the default.
 */
final class CnDictionary {
    static final int FIRST_APPLICATION = 0x2000;
    static final int LAST_INDEX = 0xFFFF;

    private static final int HISTORY_LENGTH = 16;
    private static final int MAPPING_LENGTH = 64;
    private static final int LAST_NODE = 254;
    private static final int MAC_LENGTH = 6;

    private static final int OWN_FEATURES = IdentResponse.ISOCHRONOUS
            | IdentResponse.SDO_BY_UDP
            | IdentResponse.SDO_BY_ASND
            | IdentResponse.NMT_INFO
            | IdentResponse.EXTENDED_NMT
            | IdentResponse.DYNAMIC_MAPPING
            | IdentResponse.MULTIPLEXED
            | IdentResponse.SDO_ALL_BY_INDEX
            | IdentResponse.SDO_MULTIPLE
            | IdentResponse.CHAINING;

    /** Project-defined: a software node's answer takes this long on a quiet host. */
    private static final int LATENCY_NANOS = 50_000;

    private final Dictionary described;
    private final List<Entry> entries;

    private CnDictionary(Dictionary described) {
        this.described = described;
        this.entries = new ArrayList<>(described.entries());
    }

    /** A described dictionary with all that a node needs. With {@code stores} it also gets 1010h and 1011h. */
    static Dictionary complete(Dictionary described, boolean stores) {
        CnDictionary all = new CnDictionary(described);
        all.identity();
        all.management();
        all.errors();
        all.mapping(Index.RX_CHANNEL, Index.RX_MAPPING, "Rx");
        all.mapping(Index.TX_CHANNEL, Index.TX_MAPPING, "Tx");
        if (stores) {
            all.storage(Index.STORE);
            all.storage(Index.RESTORE);
        }
        return new Dictionary(all.entries);
    }

    private void identity() {
        number(Index.DEVICE_TYPE, 0, "NMT_DeviceType_U32", UNSIGNED32, CONSTANT, 0);
        record(Index.IDENTITY, 4);
        number(Index.IDENTITY, 1, "VendorId_U32", UNSIGNED32, CONSTANT, 0);
        number(Index.IDENTITY, 2, "ProductCode_U32", UNSIGNED32, CONSTANT, 0);
        number(Index.IDENTITY, 3, "RevisionNo_U32", UNSIGNED32, CONSTANT, 0);
        number(Index.IDENTITY, 4, "SerialNo_U32", UNSIGNED32, CONSTANT, 0);
        record(Index.VERIFY_CONFIGURATION, 2);
        number(Index.VERIFY_CONFIGURATION, 1, "ConfDate_U32", UNSIGNED32, READ_WRITE, 0);
        number(Index.VERIFY_CONFIGURATION, 2, "ConfTime_U32", UNSIGNED32, READ_WRITE, 0);
        record(Index.INTERFACE, 9);
        number(Index.INTERFACE, 1, "InterfaceIndex_U16", UNSIGNED16, READ_ONLY, 1);
        text(Index.INTERFACE, 2, "InterfaceDescription_VSTR", CONSTANT, "Takt");
        number(Index.INTERFACE, 3, "InterfaceType_U8", UNSIGNED8, CONSTANT, 6);
        number(Index.INTERFACE, 4, "InterfaceMtu_U16", UNSIGNED16, CONSTANT, 1500);
        octets(Index.INTERFACE, 5, "InterfacePhysAddress_OSTR", OCTET_STRING, CONSTANT, MAC_LENGTH);
        text(Index.INTERFACE, 6, "InterfaceName_VSTR", READ_ONLY, "IF1");
        number(Index.INTERFACE, 7, "InterfaceOperStatus_U8", UNSIGNED8, READ_ONLY, 1);
        number(Index.INTERFACE, 8, "InterfaceAdminState_U8", UNSIGNED8, READ_WRITE, 1);
        number(Index.INTERFACE, 9, "Valid_BOOL", BOOLEAN, READ_WRITE, 1);
        record(Index.IP_ADDRESSES, 5);
        number(Index.IP_ADDRESSES, 1, "IfIndex_U16", UNSIGNED16, READ_ONLY, 1);
        number(Index.IP_ADDRESSES, 2, "Addr_IPAD", IP_ADDRESS, READ_ONLY, 0);
        number(Index.IP_ADDRESSES, 3, "NetMask_IPAD", IP_ADDRESS, READ_ONLY, Integer.toUnsignedLong(Ip.MASK));
        number(Index.IP_ADDRESSES, 4, "ReasmMaxSize_U16", UNSIGNED16, READ_ONLY, 0);
        number(
                Index.IP_ADDRESSES,
                5,
                "DefaultGateway_IPAD",
                IP_ADDRESS,
                READ_WRITE,
                Integer.toUnsignedLong(Ip.GATEWAY));
        add(Entry.of(Index.HOST_NAME, 0, "NMT_HostName_VSTR", VISIBLE_STRING, READ_WRITE)
                .withCapacity(32));
        number(Index.FEATURE_FLAGS, 0, "NMT_FeatureFlags_U32", UNSIGNED32, CONSTANT, OWN_FEATURES);
        number(Index.VERSION, 0, "NMT_EPLVersion_U8", UNSIGNED8, CONSTANT, 0x20);
        record(Index.NODE_ID, 2);
        number(Index.NODE_ID, 1, "NodeID_U8", UNSIGNED8, READ_ONLY, 0);
        number(Index.NODE_ID, 2, "NodeIDByHW_BOOL", BOOLEAN, READ_ONLY, 1);
    }

    private void management() {
        number(Index.CYCLE_LENGTH, 0, "NMT_CycleLen_U32", UNSIGNED32, READ_WRITE, 0);
        number(Index.SDO_TIMEOUT, 0, "SDO_SequLayerTimeout_U32", UNSIGNED32, READ_WRITE, 15_000);
        number(Index.NMT_STATE, 0, "NMT_CurrNMTState_U8", UNSIGNED8, READ_ONLY, 0);
        record(Index.CYCLE_TIMING, 9);
        number(Index.CYCLE_TIMING, 1, "IsochrTxMaxPayload_U16", UNSIGNED16, CONSTANT, 1490);
        number(Index.CYCLE_TIMING, 2, "IsochrRxMaxPayload_U16", UNSIGNED16, CONSTANT, 1490);
        number(Index.CYCLE_TIMING, 3, "PResMaxLatency_U32", UNSIGNED32, CONSTANT, LATENCY_NANOS);
        number(Index.CYCLE_TIMING, 4, "PReqActPayloadLimit_U16", UNSIGNED16, READ_WRITE, 36);
        number(Index.CYCLE_TIMING, 5, "PResActPayloadLimit_U16", UNSIGNED16, READ_WRITE, 36);
        number(Index.CYCLE_TIMING, 6, "ASndMaxLatency_U32", UNSIGNED32, CONSTANT, LATENCY_NANOS);
        number(Index.CYCLE_TIMING, 7, "MultiplCycleCnt_U8", UNSIGNED8, READ_WRITE, 0);
        number(Index.CYCLE_TIMING, 8, "AsyncMTU_U16", UNSIGNED16, READ_WRITE, 300);
        number(Index.CYCLE_TIMING, 9, "Prescaler_U16", UNSIGNED16, READ_WRITE, 2);
        number(Index.BASIC_ETHERNET_TIMEOUT, 0, "NMT_CNBasicEthernetTimeout_U32", UNSIGNED32, READ_WRITE, 5_000_000);
        number(Index.RESET_COMMAND, 0, "NMT_ResetCmd_U8", UNSIGNED8, READ_WRITE, 0xFF);
        perNode(0x1F81, "NodeAssignment", UNSIGNED32, 0);
        perNode(0x1F8D, "PResPayloadLimit", UNSIGNED16, 36);
        perNode(Index.MULTIPLEX_ASSIGNMENT, "CycleNo", UNSIGNED8, 0);
    }

    private void errors() {
        number(Index.ERROR_REGISTER, 0, "ERR_ErrorRegister_U8", UNSIGNED8, READ_ONLY, 0);
        number(Index.ERROR_HISTORY, 0, "NumberOfEntries", UNSIGNED8, READ_WRITE, 0);
        for (int sub = 1; sub <= LAST_NODE; sub++) {
            if (sub <= HISTORY_LENGTH || described.slot(Index.ERROR_HISTORY, sub) != Dictionary.ABSENT) {
                octets(Index.ERROR_HISTORY, sub, "ErrorEntry_DOM", DOMAIN, READ_ONLY, ErrorEntry.SIZE);
            }
        }
        for (int index = Index.CN_COLLISION; index <= Index.CN_CRC_ERROR; index++) {
            // A managing node does not tune a check that the description does not list, so that one only counts.
            boolean reacts = index == Index.CN_SOC_LOSS || index == Index.CN_CRC_ERROR || isDescribed(index);
            if (reacts || index == Index.CN_SOA_LOSS || index == Index.CN_PREQ_LOSS) {
                record(index, 3);
                number(index, 1, "CumulativeCnt_U32", UNSIGNED32, READ_WRITE, 0);
                number(index, 2, "ThresholdCnt_U32", UNSIGNED32, READ_ONLY, 0);
                number(index, 3, "Threshold_U32", UNSIGNED32, READ_WRITE, reacts ? 15 : 0);
            }
        }
        number(Index.SOC_TOLERANCE, 0, "DLL_CNLossOfSocTolerance_U32", UNSIGNED32, READ_WRITE, 100_000);
        octets(Index.WRONG_MAPPING_VERSION, 0, "PDO_ErrMapVers_OSTR", OCTET_STRING, READ_WRITE, NodeList.SIZE);
        octets(Index.SHORT_PDO, 0, "PDO_ErrShort_RX_OSTR", OCTET_STRING, READ_WRITE, NodeList.SIZE);
    }

    private void mapping(int channel, int mapping, String direction) {
        record(channel, 2);
        number(channel, 1, "NodeID_U8", UNSIGNED8, READ_WRITE, 0);
        number(channel, 2, "MappingVersion_U8", UNSIGNED8, READ_WRITE, 0);
        if (!isDescribed(mapping)) {
            number(mapping, 0, "NumberOfEntries", UNSIGNED8, READ_WRITE, 0);
            for (int sub = 1; sub <= MAPPING_LENGTH; sub++) {
                number(mapping, sub, direction + "ObjectMapping", UNSIGNED64, READ_WRITE, 0);
            }
        }
    }

    private void storage(int index) {
        record(index, 3);
        number(index, 1, "AllParam_U32", UNSIGNED32, READ_WRITE, 1);
        number(index, 2, "CommunicationParam_U32", UNSIGNED32, READ_WRITE, 1);
        number(index, 3, "ApplicationParam_U32", UNSIGNED32, READ_WRITE, 1);
    }

    private void perNode(int index, String name, DataType type, long initial) {
        number(index, 0, "NumberOfEntries", UNSIGNED8, READ_WRITE, LAST_NODE);
        for (int node = 1; node <= LAST_NODE; node++) {
            number(index, node, name, type, READ_WRITE, initial);
        }
    }

    private boolean isDescribed(int index) {
        return described.firstSlot(index) != Dictionary.ABSENT;
    }

    private void record(int index, int count) {
        number(index, 0, "NumberOfEntries", UNSIGNED8, CONSTANT, count);
    }

    private void number(int index, int subIndex, String name, DataType type, Entry.Access access, long initial) {
        add(Entry.of(index, subIndex, name, type, access).withInitial(initial));
    }

    private void text(int index, int subIndex, String name, Entry.Access access, String initial) {
        add(Entry.of(index, subIndex, name, VISIBLE_STRING, access).withInitial(Value.parse(VISIBLE_STRING, initial)));
    }

    private void octets(int index, int subIndex, String name, DataType type, Entry.Access access, int size) {
        add(Entry.of(index, subIndex, name, type, access).withInitial(Value.ofOctets(type, new byte[size])));
    }

    private void add(Entry standard) {
        Entry given = described.find(standard.address()).orElse(null);
        Value initial = standard.initial();
        if (given == null) {
            // An object that is described with its count has the sub-indices that its vendor chose.
            if (described.slot(standard.address().index(), 0) == Dictionary.ABSENT) {
                entries.add(standard);
            }
        } else if (given.type().size() == 0 && standard.type().size() == 0) {
            Entry roomy = given.withCapacity(Math.max(given.capacity(), standard.capacity()));
            boolean empty = given.initial() == null || given.initial().size() == 0;
            entries.add(
                    empty && initial != null
                            ? roomy.withInitial(Value.ofOctets(given.type(), initial.octets()))
                            : roomy);
        } else if (given.initial() == null && initial != null && given.type() == standard.type()) {
            entries.add(given.withInitial(initial));
        }
    }
}
