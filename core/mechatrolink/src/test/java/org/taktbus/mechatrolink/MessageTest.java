package org.taktbus.mechatrolink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.Pending;
import org.taktbus.mechatrolink.service.CommunicationMode;
import org.taktbus.mechatrolink.service.Message;
import org.taktbus.mechatrolink.service.Messages;
import org.taktbus.testing.Seeds;

/** Messages between all who can have them. */
class MessageTest {
    private static final SlaveDescription SLAVE =
            SlaveDescription.io(PduForm.ENHANCED_16).withIdentity(7, 0x0225_0000);
    private static final int ECHO = 0x10;
    private static final int ONE_WAY = 0x11;

    private final List<String> taken = new ArrayList<>();

    private Optional<Message> respond(int node, int requester, Message request) {
        taken.add(requester + ">" + node + ":" + request.data()[0]);
        return request.function() == ECHO ? Optional.of(request.response(request.data())) : Optional.empty();
    }

    private Rig rig(long seed, CommunicationMode mode) {
        NetworkPlan master = Rig.master()
                .mode(mode)
                .node(3, SLAVE)
                .node(4, SLAVE)
                .onMessage(this::respond)
                .onNodeLoss(LossPolicy.CONTINUE);
        NetworkPlan devices = Mechatrolink.devices()
                .node(3, SLAVE)
                .node(4, SLAVE)
                .onMessage(this::respond)
                .build();
        return new Rig(seed, master, CycleHandler.NONE, devices, CycleHandler.NONE).booted();
    }

    private static Message message(int node, int function, int mark, int size) {
        byte[] data = new byte[size];
        new Random(mark).nextBytes(data);
        data[0] = (byte) mark;
        return Message.request(node, function, data);
    }

    @Test
    void shouldDeliverEachMessageWholeAndOnceUnderFaults() {
        Seeds.forEach(4, seed -> {
            taken.clear();
            try (Rig rig = rig(seed, seed % 2 == 0 ? CommunicationMode.SYNCHRONOUS : CommunicationMode.EVENT_DRIVEN)) {
                FaultTest.setFaults(rig, 0.1);
                int mark = 0;
                for (int size : new int[] {4, 252, 253, 4092, 4, 4}) {
                    Message request = message(4, ECHO, mark++, size);
                    assertThat(rig.master
                                    .service(Messages.class)
                                    .request(4, request)
                                    .await(Rig.LONG))
                            .isEqualTo(request);
                }
                assertThat(taken).containsExactly("1>4:0", "1>4:1", "1>4:2", "1>4:3", "1>4:4", "1>4:5");
            }
        });
    }

    @Test
    void e21AOneWayMessageIsConfirmedAndTheResponderListensAgain() {
        try (Rig rig = rig(1, CommunicationMode.SYNCHRONOUS)) {
            Messages messages = rig.master.service(Messages.class);
            messages.send(3, message(3, ONE_WAY, 1, 4)).await(Rig.LONG);
            messages.send(3, message(3, ONE_WAY, 2, 4)).await(Rig.LONG);
            messages.request(3, message(3, ECHO, 3, 4092)).await(Rig.LONG);
            assertThat(taken).containsExactly("1>3:1", "1>3:2", "1>3:3");
            assertThat(rig.master.counters()).containsEntry("incomplete-cycles", 0L);
        }
    }

    @Test
    void shouldLetBothMastersAskEachOtherAndASlaveAtOnce() {
        NetworkPlan second =
                Mechatrolink.c2Master().node(3, SLAVE).onMessage(this::respond).build();
        try (Rig rig = rig(1, CommunicationMode.SYNCHRONOUS);
                Network c2 = second.open(rig.simulation.port(), Rig.QUIET, CycleHandler.NONE)) {
            Map<Message, Pending<Message>> asked = new LinkedHashMap<>();
            for (int[] pair : new int[][] {{1, 2}, {2, 1}, {1, 3}, {2, 3}}) {
                Message request = message(pair[1], ECHO, asked.size(), 1000);
                asked.put(
                        request,
                        (pair[0] == 1 ? rig.master : c2).service(Messages.class).request(pair[1], request));
            }
            asked.forEach(
                    (request, response) -> assertThat(response.await(Rig.LONG)).isEqualTo(request));
            assertThat(taken).containsExactlyInAnyOrder("1>2:0", "2>1:1", "1>3:2", "2>3:3");
        }
    }

    @Test
    void shouldReadDeviceInformationByFunction42() {
        try (Rig rig = rig(1, CommunicationMode.SYNCHRONOUS)) {
            Messages messages = rig.master.service(Messages.class);
            assertThat(messages.request(3, Message.ofOctets(Rig.hex("03 42 00 00 01 11 0400 08000000")))
                            .await(Rig.LONG)
                            .octets())
                    .isEqualTo(Rig.hex("03 42 00 00 01 11 0400 00002502"));
            assertThat(messages.request(3, Message.ofOctets(Rig.hex("03 42 00 00 01 11 0400 00000001")))
                            .await(Rig.LONG)
                            .octets())
                    .isEqualTo(Rig.hex("03 C2 00 00 01 02 0000"));
        }
    }

    @Test
    void shouldNotTakeTheResponseToAnAbortedRequestForTheNext() {
        try (Rig rig = rig(1, CommunicationMode.SYNCHRONOUS)) {
            Messages messages = rig.master.service(Messages.class);
            Pending<Message> aborted = messages.request(3, message(3, ECHO, 1, 2000));
            rig.run(3);
            messages.abort().await(Rig.LONG);
            assertThat(messages.request(3, message(3, ECHO, 2, 4)).await(Rig.LONG))
                    .isEqualTo(message(3, ECHO, 2, 4));
            assertThatThrownBy(() -> aborted.await(Rig.LONG)).hasMessageContaining("aborted");
        }
    }

    @Test
    void shouldSayWhyAMessageFailed() {
        try (Rig rig = rig(1, CommunicationMode.EVENT_DRIVEN)) {
            Messages messages = rig.master.service(Messages.class);
            assertThatThrownBy(() -> messages.send(9, message(9, ECHO, 1, 4)).await(Rig.LONG))
                    .hasMessageContaining("did not acknowledge");
            assertThatThrownBy(
                            () -> messages.request(3, message(3, ONE_WAY, 1, 4)).await(Rig.LONG))
                    .hasMessageContaining("sent no response");
            assertThatThrownBy(() -> message(3, ECHO, 1, 4093)).hasMessageContaining("8 to 4096");
        }
    }
}
