package org.taktbus.powerlink.fuzz;

import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.Link;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.sdo.SdoEndpoint;

/** Sits on the hub, remembers the latest frame of each kind, and changes frames as it is told. Does not allocate there. */
final class Saboteur implements Simulation.Interceptor {
    /** The four kinds of the cycle, the six services and any other, IP and ARP; each from either side. */
    static final int KINDS = 2 * 13;

    private static final int NONE = -1;

    long invitations;

    private final long managerMac;
    private final byte[][] latest = new byte[KINDS][Link.MAX_FRAME];
    private final int[] lengths = new int[KINDS];
    private int wanted = NONE;
    private int offset;
    private byte[] patch = {};

    Saboteur(long managerMac) {
        this.managerMac = managerMac;
    }

    /** Writes over the next frame of a kind, or with no octets loses it. */
    void change(int kind, int at, byte[] octets) {
        wanted = kind;
        offset = at;
        patch = octets;
    }

    boolean isWaiting() {
        return wanted != NONE;
    }

    void giveUp() {
        wanted = NONE;
    }

    /** The latest frame of a kind or, if there has been none, a bare header. */
    byte[] latest(int kind) {
        if (lengths[kind] == 0) {
            UnsafeBuffer bare = new UnsafeBuffer(new byte[Link.MIN_FRAME]);
            Asnd.put(bare, 0, managerMac + 7, 1, Frame.MN, kind / 2 - 3);
            return bare.byteArray();
        }
        return Arrays.copyOf(latest[kind], lengths[kind]);
    }

    @Override
    public boolean onFrame(MutableDirectBuffer in, int frame, int length) {
        int kind = 2 * kindOf(in, frame) + (Ethernet.source(in, frame) == managerMac ? 0 : 1);
        in.getBytes(frame, latest[kind], 0, length);
        lengths[kind] = length;
        invitations += kind == 2 * 3 ? 1 : 0;
        if (kind != wanted) {
            return true;
        }
        wanted = NONE;
        int at = Ethernet.HEADER + offset;
        for (int i = 0; i < patch.length && at + i < length; i++) {
            in.putByte(frame + at + i, patch[i]);
        }
        return patch.length != 0;
    }

    private static int kindOf(DirectBuffer in, int frame) {
        if (Ethernet.etherType(in, frame) != Frame.ETHER_TYPE) {
            return Ethernet.etherType(in, frame) == SdoEndpoint.IPV4 ? 11 : 12;
        }
        return switch (Frame.type(in, frame)) {
            case Frame.SOC -> 0;
            case Frame.PREQ -> 1;
            case Frame.PRES -> 2;
            case Frame.SOA -> 3;
            default -> 3 + Math.clamp(Asnd.service(in, frame), Asnd.IDENT, Asnd.SYNC + 1);
        };
    }
}
