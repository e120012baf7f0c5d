package org.taktbus.linux.netdev;

import static org.taktbus.linux.abi.Ethtool.ETHTOOL_GCHANNELS;
import static org.taktbus.linux.abi.Ethtool.ETHTOOL_GCOALESCE;
import static org.taktbus.linux.abi.Ethtool.SIOCETHTOOL;
import static org.taktbus.linux.abi.Socket.AF_UNIX;
import static org.taktbus.linux.abi.Socket.SOCK_DGRAM;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.linux.abi.Ethtool.EthtoolChannels;
import org.taktbus.linux.abi.Ethtool.EthtoolCoalesce;
import org.taktbus.linux.abi.Ethtool.Ifreq;
import org.taktbus.linux.sys.Descriptor;
import org.taktbus.linux.sys.Failure;
import org.taktbus.linux.sys.Scratch;

/** Questions to the kernel's driver of an interface, as ethtool(8) asks them. */
public final class Driver {
    private Driver() {}

    /** The receive queues in use; one if the driver does not say. */
    public static int receiveQueues(Interface device) {
        try (Scratch scratch = new Scratch()) {
            UnsafeBuffer channels = scratch.struct(EthtoolChannels.SIZEOF);
            ethtool(device, ETHTOOL_GCHANNELS, channels);
            return Math.max(
                    1, channels.getInt(EthtoolChannels.RX_COUNT) + channels.getInt(EthtoolChannels.COMBINED_COUNT));
        }
    }

    /** The arguments of {@code ethtool -C} that would end the coalescing in force; none if the driver tells of none. */
    public static List<String> coalescingToUndo(Interface device) {
        try (Scratch scratch = new Scratch()) {
            UnsafeBuffer settings = scratch.struct(EthtoolCoalesce.SIZEOF);
            ethtool(device, ETHTOOL_GCOALESCE, settings);
            return Stream.of(
                            Map.entry(EthtoolCoalesce.USE_ADAPTIVE_RX_COALESCE, "adaptive-rx off"),
                            Map.entry(EthtoolCoalesce.USE_ADAPTIVE_TX_COALESCE, "adaptive-tx off"),
                            Map.entry(EthtoolCoalesce.RX_COALESCE_USECS, "rx-usecs 0"),
                            Map.entry(EthtoolCoalesce.TX_COALESCE_USECS, "tx-usecs 0"))
                    .filter(setting -> settings.getInt(setting.getKey()) != 0)
                    .map(Map.Entry::getValue)
                    .toList();
        }
    }

    /** Runs a command whose struct starts with the command's number. On failure the rest stays as it was. */
    static void ethtool(Interface device, int command, UnsafeBuffer data) {
        data.putInt(0, command);
        try (Descriptor socket = socket()) {
            request(socket, device, SIOCETHTOOL, data);
        }
    }

    /** Any socket carries these requests, and this kind needs no privilege. */
    static Descriptor socket() {
        return new Descriptor(Failure.check(Descriptor.socket(AF_UNIX, SOCK_DGRAM, 0), "open a socket"));
    }

    static long request(Descriptor socket, Interface device, int request, UnsafeBuffer data) {
        try (Scratch scratch = new Scratch()) {
            UnsafeBuffer ifreq = scratch.struct(Ifreq.SIZEOF);
            ifreq.putStringWithoutLengthUtf8(Ifreq.IFR_NAME, device.name());
            ifreq.putLong(Ifreq.IFR_DATA, data.addressOffset());
            return socket.ioctl(request, ifreq.addressOffset());
        }
    }
}
