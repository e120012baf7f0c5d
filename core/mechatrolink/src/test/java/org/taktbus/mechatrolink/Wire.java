package org.taktbus.mechatrolink;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.sim.Simulation;

/**
 * One role against a script. Frames are built and taken apart here from the manual's tables, with none of the product's
 * codecs, and PDUs are literal octets.
 */
final class Wire implements AutoCloseable {
    static final int COMMANDS = 1;
    static final int RESPONSES = 2;
    static final int EVENT_COMMANDS = 3;

    final Simulation simulation = Simulation.stepped(1);
    final Network network;
    final int size;
    int session = 7;
    int sequence;

    private byte[] latest;
    private boolean scripted;

    Wire(NetworkPlan plan, int size) {
        this.size = size;
        simulation.intercept((buffer, offset, length) -> {
            byte[] frame = new byte[length];
            buffer.getBytes(offset, frame);
            ByteBuffer fields = ByteBuffer.wrap(frame);
            scripted = frame[11] == (byte) 0xEE;
            if (!scripted && frame[20] <= 4) {
                sequence = fields.getInt(28);
                session = fields.getInt(32);
                latest = Arrays.copyOfRange(frame, 44, 44 + frame[43]);
            }
            return true;
        });
        network = plan.open(simulation.port(), Rig.QUIET, CycleHandler.NONE);
    }

    static Wire slave(SlaveDescription slave, int size) {
        return new Wire(Mechatrolink.devices().node(3, slave).build(), size);
    }

    static byte[] frame(int kind, int session, int sequence, byte[] pdu) {
        return ByteBuffer.allocate(Math.max(60, 44 + pdu.length))
                .put(Rig.hex("0354414B5418 0200000000EE 88B5 54414B54 01 18"))
                .put((byte) kind)
                .put(Rig.hex(kind == RESPONSES ? "00 0003 0001" : "00 0001 FFFF"))
                .putShort((short) (12 + pdu.length))
                .putInt(sequence)
                .putInt(session)
                .putInt(1_000_000)
                .put(Rig.hex("01 0003"))
                .put((byte) pdu.length)
                .put(pdu)
                .array();
    }

    byte[] pdu(String octets) {
        return Arrays.copyOf(Rig.hex(octets), size);
    }

    /** As the master: one cycle with this command, watchdog included. Gives the response, or null. */
    byte[] send(String command) {
        return send(COMMANDS, pdu(command));
    }

    byte[] send(int kind, byte[] command) {
        latest = null;
        simulation.inject(frame(kind, session, ++sequence, command));
        simulation.runFor(Rig.CYCLE);
        return latest;
    }

    /** As {@link #send}, with a count that keeps step, and the response's watchdog set to zero. */
    byte[] step(String command) {
        int watchdog = size == 31 ? 15 : 1;
        byte[] pdu = pdu(command);
        pdu[watchdog] = (byte) ((sequence + 1) & 0xF);
        byte[] response = send(COMMANDS, pdu);
        response[watchdog] = 0;
        return response;
    }

    void expect(String command, String response) {
        assertThat(HexFormat.of().formatHex(step(command)))
                .isEqualTo(HexFormat.of().formatHex(pdu(response)));
    }

    /** As the slave: waits for the next command. */
    byte[] receive() {
        latest = null;
        while (latest == null) {
            simulation.runFor(Duration.ofNanos(250_000));
        }
        return latest;
    }

    /** As the slave: answers the command last received, with this count. */
    void reply(String response, int count) {
        byte[] pdu = pdu(response);
        pdu[1] = (byte) (count << 4);
        simulation.inject(frame(RESPONSES, session, sequence, pdu));
    }

    void reply(String response) {
        reply(response, sequence);
    }

    String phase() {
        return network.node(3).phase();
    }

    long counter(String name) {
        return network.counters().get(name);
    }

    @Override
    public void close() {
        network.close();
    }
}
