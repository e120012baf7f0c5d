package org.taktbus.linux.packet;

import static org.taktbus.linux.abi.Packet.PACKET_TX_TIMESTAMP;
import static org.taktbus.linux.abi.Packet.SOL_PACKET;
import static org.taktbus.linux.abi.Packet.TP_STATUS_TS_RAW_HARDWARE;
import static org.taktbus.linux.abi.Posix.CLOCK_TAI;
import static org.taktbus.linux.abi.Socket.MSG_DONTWAIT;
import static org.taktbus.linux.abi.Socket.MSG_ERRQUEUE;
import static org.taktbus.linux.abi.Socket.SCM_TIMESTAMPING;
import static org.taktbus.linux.abi.Socket.SCM_TXTIME;
import static org.taktbus.linux.abi.Socket.SOL_SOCKET;
import static org.taktbus.linux.abi.Socket.SO_TIMESTAMPING;
import static org.taktbus.linux.abi.Timestamping.SOF_TIMESTAMPING_TX_HARDWARE;
import static org.taktbus.linux.abi.Timestamping.SOF_TIMESTAMPING_TX_SOFTWARE;
import static org.taktbus.linux.abi.Timestamping.SO_EE_ORIGIN_TIMESTAMPING;
import static org.taktbus.linux.abi.Timestamping.SO_EE_ORIGIN_TXTIME;

import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.spi.Counters;
import org.taktbus.engine.spi.TimedLink;
import org.taktbus.engine.wire.Memory;
import org.taktbus.linux.abi.Packet.Tpacket2Hdr;
import org.taktbus.linux.abi.Posix.Timespec;
import org.taktbus.linux.abi.Socket.Cmsghdr;
import org.taktbus.linux.abi.Socket.Msghdr;
import org.taktbus.linux.abi.Syscall;
import org.taktbus.linux.abi.Timestamping.SockExtendedErr;
import org.taktbus.linux.clock.ForeignClock;
import org.taktbus.linux.netdev.Etf;
import org.taktbus.linux.ring.LinkCounter;
import org.taktbus.linux.sys.Kernel;

/**
 * Sends with a launch time and a request for a timestamp, and reads what the kernel answers on the socket's error queue.
 * For the cycle thread; times are those of {@link System#nanoTime}.
 */
final class TimedSender {
    /**
     * What is in force.
     *
     * @param etf the discipline that all frames pass through, if any
     * @param stampClock the clock of the timestamps, if any
     * @param hardware whether those are the NIC's
     */
    record Setup(@Nullable Etf etf, @Nullable ForeignClock stampClock, boolean hardware) {
        boolean isPlain() {
            return etf == null && stampClock == null;
        }
    }

    /** An offloaded ETF hands a frame over at once and the NIC waits, so "now" must only outlast the system call. */
    private static final long OFFLOAD_MARGIN = 20_000;

    /** How far a timestamp may be from the truth, through the relation of the clocks. */
    private static final long TOLERANCE = 10_000;

    private static final int CONTROL = Msghdr.SIZEOF;
    private static final int CONTROL_SIZE = 256;
    private static final int HARDWARE_STAMP = 2 * Timespec.SIZEOF;
    private static final int REPORTS_AT_ONCE = 16;

    private final UnsafeBuffer message = Memory.allocate(CONTROL + CONTROL_SIZE);
    private final int socket;
    private final Counters<LinkCounter> counters;
    private final @Nullable ForeignClock tai;
    private final @Nullable ForeignClock stampClock;
    private final boolean hardware;
    private final long lead;
    private final long shift;
    private final long margin;
    private long lastTxTime;
    private boolean awaitingStamp;
    private long committed;
    private long launch;
    private long sentAt = TimedLink.NO_TIME;

    TimedSender(int socket, Setup setup, Counters<LinkCounter> counters) {
        this.socket = socket;
        this.counters = counters;
        Etf etf = setup.etf();
        tai = etf == null ? null : ForeignClock.ofSystem(CLOCK_TAI);
        stampClock = setup.stampClock();
        hardware = setup.hardware();
        lead = etf == null ? 0 : etf.delta();
        boolean offloaded = etf != null && etf.offloaded();
        // Software ETF sends delta before the time it is given, so that time is put off by as much.
        shift = offloaded ? 0 : lead;
        margin = offloaded ? OFFLOAD_MARGIN : lead;
    }

    long lead() {
        return lead;
    }

    boolean isStamping() {
        return stampClock != null;
    }

    /** Sends what is marked in the ring: at a time if it is a cycle's first frame, otherwise as soon as may be. */
    long send(long time) {
        boolean first = time != TimedLink.NO_TIME;
        if (first && (awaitingStamp || stampClock == null)) {
            readReports();
        }
        long now = System.nanoTime();
        int end = CONTROL;
        if (tai != null) {
            // ETF drops a frame without a time and sorts the others, so each gets one, later than the last.
            long earliest = first ? Math.max(now + margin, time + shift) : now + margin;
            lastTxTime = Math.max(tai.toForeign(earliest), lastTxTime + 1);
            end = putControl(end, SCM_TXTIME, Long.BYTES, lastTxTime);
        }
        if (first && stampClock != null) {
            int request = hardware ? SOF_TIMESTAMPING_TX_HARDWARE : SOF_TIMESTAMPING_TX_SOFTWARE;
            end = putControl(end, SO_TIMESTAMPING, Integer.BYTES, request);
            counters.add(LinkCounter.TIMESTAMPS_MISSING, awaitingStamp ? 1 : 0);
            committed = now;
            launch = time;
            sentAt = TimedLink.NO_TIME;
        }
        long result = call(Syscall.SENDMSG, end - CONTROL, MSG_DONTWAIT);
        if (first) {
            awaitingStamp = stampClock != null && result >= 0;
        }
        return result;
    }

    private int putControl(int at, int type, int size, long value) {
        message.putLong(at + Cmsghdr.CMSG_LEN, Cmsghdr.SIZEOF + size);
        message.putInt(at + Cmsghdr.CMSG_LEVEL, SOL_SOCKET);
        message.putInt(at + Cmsghdr.CMSG_TYPE, type);
        message.putLong(at + Cmsghdr.SIZEOF, value);
        return at + Cmsghdr.SIZEOF + Long.BYTES;
    }

    private long call(Syscall call, int controlSize, int flags) {
        message.putLong(Msghdr.MSG_CONTROL, message.addressOffset() + CONTROL);
        message.putLong(Msghdr.MSG_CONTROLLEN, controlSize);
        return Kernel.call(call, socket, message.addressOffset(), flags);
    }

    long sentAt() {
        if (awaitingStamp) {
            readReports();
        }
        return sentAt;
    }

    /** The time in a receive slot's header. Without the NIC's stamp, the kernel writes its own there. */
    long receivedAt(DirectBuffer slots, int header) {
        if (stampClock == null
                || (hardware && (slots.getInt(header + Tpacket2Hdr.TP_STATUS) & TP_STATUS_TS_RAW_HARDWARE) == 0)) {
            return TimedLink.NO_TIME;
        }
        long seconds = Integer.toUnsignedLong(slots.getInt(header + Tpacket2Hdr.TP_SEC));
        return stampClock.toLocal(ForeignClock.nanos(seconds, slots.getInt(header + Tpacket2Hdr.TP_NSEC)));
    }

    /** Empties the error queue, which would otherwise end every sleep. */
    void readReports() {
        for (int i = 0;
                i < REPORTS_AT_ONCE && call(Syscall.RECVMSG, CONTROL_SIZE, MSG_ERRQUEUE | MSG_DONTWAIT) >= 0;
                i++) {
            readReport(CONTROL + (int) message.getLong(Msghdr.MSG_CONTROLLEN));
        }
    }

    private void readReport(int end) {
        long stamp = 0;
        int at = CONTROL;
        while (at + Cmsghdr.SIZEOF <= end) {
            int level = message.getInt(at + Cmsghdr.CMSG_LEVEL);
            int type = message.getInt(at + Cmsghdr.CMSG_TYPE);
            int data = at + Cmsghdr.SIZEOF;
            if (level == SOL_SOCKET && type == SCM_TIMESTAMPING) {
                int time = hardware ? data + HARDWARE_STAMP : data;
                stamp = ForeignClock.nanos(
                        message.getLong(time + Timespec.TV_SEC), message.getLong(time + Timespec.TV_NSEC));
            } else if (level == SOL_PACKET && type == PACKET_TX_TIMESTAMP) {
                // This comes last, and says what the report is: a dropped frame carries its launch time as a stamp.
                int origin = message.getByte(data + SockExtendedErr.EE_ORIGIN);
                if (origin == SO_EE_ORIGIN_TXTIME) {
                    counters.increment(LinkCounter.LAUNCH_LATE);
                } else if (origin == SO_EE_ORIGIN_TIMESTAMPING && stamp != 0 && stampClock != null) {
                    accept(stampClock.toLocal(stamp));
                }
            }
            at += BitUtil.align(Math.max(Cmsghdr.SIZEOF, (int) message.getLong(at + Cmsghdr.CMSG_LEN)), Long.BYTES);
        }
    }

    private void accept(long time) {
        // One from before the commit belongs to an earlier frame.
        if (!awaitingStamp || time < committed - TOLERANCE) {
            return;
        }
        awaitingStamp = false;
        sentAt = time;
        counters.increment(LinkCounter.TIMESTAMPS);
        // A driver's own stamp is taken before the NIC starts to hold the frame, and proves nothing.
        boolean telling = lead > 0 && (hardware || shift > 0);
        if (telling && time < launch - Math.max(TOLERANCE, lead / 2)) {
            counters.increment(LinkCounter.LAUNCH_EARLY);
        }
    }
}
