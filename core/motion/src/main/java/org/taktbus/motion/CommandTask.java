package org.taktbus.motion;

import java.util.ArrayDeque;
import java.util.SplittableRandom;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.Pending;
import org.taktbus.engine.spi.CycleTask;
import org.taktbus.engine.spi.RunContext;

/** The side of a run that gives commands. It is the same in a driver and in an attached program; only sending differs. */
abstract class CommandTask implements CycleTask {
    /** As many as the engine lets be open. */
    private static final int WAITING = 4096;

    final MotionPlan plan;
    final UnsafeBuffer image;
    final Receipts receipts;

    private final RunContext context;
    private final Command scratch = new Command();
    private final ArrayDeque<CommandRequest> waiting = new ArrayDeque<>(WAITING);
    private final @Nullable CommandRequest[] sent;
    private int open;
    /** It starts anywhere, so that an earlier owner's receipts are not taken for this one's. */
    private long serial = new SplittableRandom().nextLong(1, 1L << 46);

    CommandTask(MotionPlan plan, RunContext context) {
        this.plan = plan;
        this.context = context;
        this.image = context.image().buffer();
        this.receipts = new Receipts(image, plan.receipts, Receipts.SLOTS);
        this.sent = new CommandRequest[Receipts.SLOTS];
    }

    /** How many commands can be sent now. */
    abstract int room();

    abstract void send(Command command);

    /** The command for the cycle thread to fill in. */
    final Command scratch() {
        return scratch;
    }

    /** Gives a command from the handler. One that is lost could be a stop, so that halts the network. */
    final void give(Command command) {
        if (room() == 0) {
            throw new IllegalStateException(Verdict.NOT_SENT.text);
        }
        command.setTicket(Receipts.ticket(++serial, 0));
        send(command);
    }

    /** Gives commands from any other thread. */
    @SuppressWarnings("NullAway") // Void has no value but null.
    final Pending<Void> submit(String description, int points, Command... commands) {
        return context.submit(new CommandRequest(this, description, points, commands));
    }

    /** A result that fails without the command being given. */
    @SuppressWarnings("NullAway") // Void has no value but null.
    final Pending<Void> refuse(String description, Command command, Verdict verdict) {
        CommandRequest request = new CommandRequest(this, description, 0, command);
        request.end(verdict, 0, AxisFault.NONE, 0);
        return context.submit(request);
    }

    final void enqueue(CommandRequest request) {
        waiting.add(request);
    }

    /** Sends what other threads have queued, in order, while there are slots for the verdicts. */
    final void sendWaiting() {
        for (int slot = 1; slot < sent.length && !waiting.isEmpty(); slot++) {
            if (sent[slot] == null) {
                CommandRequest request = waiting.remove();
                Verdict verdict = sendAll(request, slot);
                if (verdict == Verdict.BUSY) {
                    sent[slot] = request;
                    open++;
                } else {
                    request.end(verdict, 0, AxisFault.NONE, 0);
                    request.finish();
                }
            }
        }
    }

    private Verdict sendAll(CommandRequest request, int slot) {
        Command[] commands = request.commands;
        if (room() < commands.length) {
            return Verdict.NOT_SENT;
        }
        if (request.points > 0) {
            int buffered = image.getInt(plan.axes.get(commands[0].subject()).status + AxisStatus.BUFFERED);
            if (request.points > SetpointStream.CAPACITY - buffered) {
                return Verdict.STREAM_FULL;
            }
        }
        for (int i = 0; i < commands.length; i++) {
            request.ticket = Receipts.ticket(++serial, i == commands.length - 1 ? slot : 0);
            commands[i].setTicket(request.ticket);
            send(commands[i]);
        }
        return Verdict.BUSY;
    }

    /** Takes the verdicts that have come. Each is passed on a turn later, when a snapshot shows its effect too. */
    final void collect() {
        for (int slot = 1, left = open; left > 0; slot++) {
            CommandRequest request = sent[slot];
            if (request != null) {
                left--;
                if (request.hasVerdict()) {
                    request.finish();
                    sent[slot] = null;
                    open--;
                } else {
                    receipts.deliver(request.ticket, request);
                }
            }
        }
    }
}
