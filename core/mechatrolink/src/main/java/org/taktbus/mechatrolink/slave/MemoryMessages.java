package org.taktbus.mechatrolink.slave;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.mechatrolink.pdu.Common;
import org.taktbus.mechatrolink.pdu.Octets;
import org.taktbus.mechatrolink.service.Message;
import org.taktbus.mechatrolink.service.MessageResponder;

/**
 * Answers Annex C's single-block read from a slave's device information, where its user does not. The annex gives no
 * layout: this one is VIPA's (HB300, 4.9.5), and its byte order is unverified.
 *
 * <pre>
 * 4 sub-function 01, 5 mode and type, 6-7 count, then the address in the request and the data in the response
 * </pre>
 */
final class MemoryMessages implements MessageResponder {
    private static final int FUNCTION = 0x42;
    private static final int READ = 0x01;
    private static final int HEAD = 4;
    private static final byte WRONG_ADDRESS = 0x02;
    private static final byte WRONG_TYPE = 0x04;

    private final Map<Integer, Device> devices;
    private final MessageResponder user;

    MemoryMessages(Map<Integer, Device> devices, MessageResponder user) {
        this.devices = devices;
        this.user = user;
    }

    @Override
    public Optional<Message> respond(int node, int requester, Message request) {
        return user.respond(node, requester, request).or(() -> {
            Device device = devices.get(node);
            byte[] data = request.data();
            boolean isRead = request.function() == FUNCTION && data[0] == READ && data.length == HEAD + Integer.BYTES;
            return device != null && isRead
                    ? Optional.of(read(device, request, new UnsafeBuffer(data)))
                    : Optional.empty();
        });
    }

    private static Message read(Device device, Message request, UnsafeBuffer data) {
        int element = Common.elementSize(Octets.get8(data, 1));
        int size = element * Octets.get16(data, 2);
        int address = Octets.get32(data, HEAD);
        byte[] response = Arrays.copyOf(request.data(), HEAD + size);
        if (element == 0
                || !VirtualMemory.isInformation(address)
                || device.memory.read(address, size, false, new UnsafeBuffer(response), HEAD) != 0) {
            return request.errorResponse(new byte[] {READ, element == 0 ? WRONG_TYPE : WRONG_ADDRESS, 0, 0});
        }
        return request.response(response);
    }
}
