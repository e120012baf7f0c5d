package org.taktbus.powerlink.mn;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.powerlink.Captures;
import org.taktbus.powerlink.Captures.Recorded;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.NmtFrame;
import org.taktbus.powerlink.frame.Soa;

/**
 * A real device, as far as a capture shows it. The commands that it got divide the capture into phases. In each, a question
 * gets the next answer that the device gave to such a question, silence included, and then the last one again. An SDO
 * frame is answered only if it equals a recorded one. Of the answers, only the request for the slot is changed.
 */
final class RecordedNode implements Simulation.Interceptor {
    private static final int POLL = -1;
    private static final int REQUEST_OCTET = 19;
    private static final byte[] SILENCE = {};

    /** The commands in the capture, and those of the managing node under test without their repeats. */
    final List<Integer> recordedCommands = new ArrayList<>();

    final List<Integer> commands = new ArrayList<>();
    final List<String> sdoAnswered = new ArrayList<>();

    private final Simulation simulation;
    private final int id;
    private final List<Map<Integer, Deque<byte[]>>> phases = new ArrayList<>(List.of(new HashMap<>()));
    private final Map<Integer, byte[]> lastAnswers = new HashMap<>();
    private final Map<String, byte[]> sdoAnswers = new HashMap<>();
    private final Deque<byte[]> outbox = new ArrayDeque<>();
    private int phase;

    RecordedNode(Simulation simulation, int id, List<Recorded> frames) {
        this.simulation = simulation;
        this.id = id;
        String request = "";
        for (Recorded recorded : frames) {
            UnsafeBuffer frame = recorded.frame();
            if (!Frame.isWhole(frame, 0, recorded.length())) {
                continue;
            }
            if (isCommand(frame, 0)) {
                recordedCommands.add(NmtFrame.command(frame, 0));
                phases.add(new HashMap<>());
            } else if (recorded.is(Frame.SOA) && Soa.target(frame, 0) == id && Soa.service(frame, 0) == Asnd.IDENT) {
                answers(phases.getLast(), Asnd.IDENT).add(SILENCE);
            } else if (recorded.isSdo() && recorded.destination() == id) {
                request = Captures.sdo(frame, Asnd.BODY, recorded.length());
            } else if (recorded.isSdo() && recorded.source() == id) {
                sdoAnswers.putIfAbsent(request, frame.byteArray());
            } else if (recorded.source() == id) {
                int kind = recorded.is(Frame.PRES) ? POLL : Asnd.service(frame, 0);
                Deque<byte[]> answers = answers(phases.getLast(), kind);
                if (kind == Asnd.IDENT) {
                    answers.pollLast();
                }
                answers.add(frame.byteArray());
            }
        }
        simulation.intercept(this);
    }

    private static Deque<byte[]> answers(Map<Integer, Deque<byte[]>> phase, int kind) {
        return phase.computeIfAbsent(kind, _ -> new ArrayDeque<>());
    }

    private boolean isCommand(DirectBuffer frame, int at) {
        return Rig.isService(frame, at, Asnd.NMT_COMMAND) && Frame.destination(frame, at) == id;
    }

    @Override
    public boolean onFrame(MutableDirectBuffer frame, int at, int length) {
        int type = Frame.type(frame, at);
        if (isCommand(frame, at)) {
            onCommand(NmtFrame.command(frame, at));
        } else if (type == Frame.PREQ && Frame.destination(frame, at) == id) {
            answer(POLL);
        } else if (type == Frame.SOA && Soa.target(frame, at) == id) {
            if (Soa.service(frame, at) != Soa.UNSPECIFIED) {
                answer(Soa.service(frame, at));
            } else if (!outbox.isEmpty()) {
                simulation.inject(outbox.remove());
            }
        } else if (Rig.isService(frame, at, Asnd.SDO) && Frame.destination(frame, at) == id) {
            String request = Captures.sdo(frame, at + Asnd.BODY, at + length);
            if (sdoAnswers.containsKey(request)) {
                sdoAnswered.add(request);
                outbox.add(sdoAnswers.get(request));
            }
        }
        return true;
    }

    private void onCommand(int command) {
        if (commands.isEmpty() || commands.getLast() != command) {
            commands.add(command);
        }
        if (phase < recordedCommands.size() && recordedCommands.get(phase) == command) {
            phase++;
        }
    }

    private void answer(int kind) {
        Deque<byte[]> answers = answers(phases.get(phase), kind);
        if (!answers.isEmpty()) {
            lastAnswers.put(kind, answers.remove());
        }
        byte[] answer = lastAnswers.getOrDefault(kind, SILENCE).clone();
        if (answer.length != 0) {
            if (!outbox.isEmpty()) {
                answer[REQUEST_OCTET] = (byte) Frame.request(Frame.PRIORITY_GENERIC, 1);
            }
            simulation.inject(answer);
        }
    }
}
