package org.taktbus.linux;

import java.util.List;
import org.taktbus.engine.FrameHandler;
import org.taktbus.engine.Link;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.testing.Allocation;
import org.taktbus.testing.Child;
import org.taktbus.testing.Needs;

/** Prints the bytes that a link allocates in a new JVM, from its first call on and through an outage. */
final class FirstCalls {
    private static int received;

    private FirstCalls() {}

    public static void main(String[] arguments) {
        FrameHandler handler = (_, _, _) -> received++;
        int rounds = Integer.parseInt(arguments[0]);
        Allocation.during(() -> handler.onFrame(null, 0, 0));
        try (Link packet = Links.afPacket("a").open(Frames.FILTER);
                Link xdp = Links.afXdp("b").open(Frames.FILTER)) {
            byte[] frame = Frames.frame(Ethernet.BROADCAST, 2, Frames.TYPE, 0, 60);
            Loop loop = new Loop(new Link[] {packet, xdp}, frame, handler, rounds);
            long bytes = Allocation.during(loop);
            int carried = received - 1;
            Child.output(List.of(Needs.program("ip").toString(), "link", "set", "dev", "a", "down"));
            System.out.println(carried + " " + (bytes + Allocation.during(loop)));
        }
    }

    /** Apart from the strings of {@link #main}, which the JVM would create when this grows hot. */
    static final class Loop implements Runnable {
        private final Link[] links;
        private final byte[] frame;
        private final FrameHandler handler;
        private final int rounds;

        Loop(Link[] links, byte[] frame, FrameHandler handler, int rounds) {
            this.links = links;
            this.frame = frame;
            this.handler = handler;
            this.rounds = rounds;
        }

        @Override
        public void run() {
            for (int i = 0; i < 2 * rounds; i++) {
                Link link = links[i & 1];
                int slot = link.claim();
                for (int at = 0; slot != Link.FULL && at < Ethernet.HEADER; at++) {
                    link.transmitBuffer().putByte(slot + at, frame[at]);
                }
                link.commit(Ethernet.HEADER);
                link.await(0);
                link.poll(handler, 8);
            }
        }
    }
}
