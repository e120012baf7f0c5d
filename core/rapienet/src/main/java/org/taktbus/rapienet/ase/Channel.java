package org.taktbus.rapienet.ase;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.taktbus.engine.Direction;
import org.taktbus.engine.spi.ImageLayout;
import org.taktbus.engine.spi.Members;
import org.taktbus.engine.spi.Offer;
import org.taktbus.engine.spi.Slot;
import org.taktbus.rapienet.codec.Apdu;
import org.taktbus.rapienet.model.Pdo;
import org.taktbus.rapienet.model.RapienetDevice;
import org.taktbus.rapienet.model.RapienetObject;

/**
 * One PDO as one of its ends sees it. Its objects lie side by side in the process image, in the order of the mapping, so
 * the PDO is one copy.
 *
 * @param owner the node of the plan that the objects belong to
 * @param direction which way they flow for the plan
 */
public record Channel(
        int owner,
        Direction direction,
        int publisher,
        int relationship,
        int number,
        Pdo.Trigger trigger,
        int interval,
        List<RapienetObject> objects) {
    /** The PDOs of a device, for its own plan or for the controller's. */
    public static List<Channel> of(int node, RapienetDevice device, boolean forController) {
        Direction sent = forController ? Direction.INPUT : Direction.OUTPUT;
        Direction received = forController ? Direction.OUTPUT : Direction.INPUT;
        List<Channel> channels = new ArrayList<>();
        for (Pdo pdo : device.transmitted()) {
            channels.add(of(node, sent, node, Apdu.transmitChannel(node, pdo.channel()), pdo, device));
        }
        if (channels.isEmpty()) {
            channels.add(
                    new Channel(node, sent, node, Apdu.transmitChannel(node, 0), 0, Pdo.Trigger.TIMER, 1, List.of()));
        }
        for (RapienetDevice.Subscription subscription : device.received()) {
            int publisher = subscription.publisher();
            Pdo pdo = subscription.pdo();
            if (publisher == RapienetDevice.CONTROLLER) {
                channels.add(of(node, received, publisher, Apdu.controllerChannel(node, pdo.channel()), pdo, device));
            } else if (!forController) {
                channels.add(
                        of(node, received, publisher, Apdu.transmitChannel(publisher, pdo.channel()), pdo, device));
            }
        }
        return List.copyOf(channels);
    }

    private static Channel of(
            int owner, Direction direction, int publisher, int relationship, Pdo pdo, RapienetDevice device) {
        return new Channel(
                owner,
                direction,
                publisher,
                relationship,
                pdo.channel(),
                pdo.trigger(),
                pdo.interval(),
                device.mapped(pdo));
    }

    /** Its variables. */
    public List<Offer> offers() {
        return objects.stream()
                .flatMap(object -> Members.offers(object, direction, relationship).stream())
                .toList();
    }

    /** The FAL service type that carries it. */
    public int service() {
        return trigger == Pdo.Trigger.TIMER ? Apdu.TB_TRANSFER : Apdu.COS_TRANSFER;
    }

    /** The signature of its mapping. */
    public int signature() {
        return Apdu.signature(
                interval, objects.stream().map(RapienetObject::type).toList());
    }

    int size() {
        return objects.stream().mapToInt(object -> object.type().size()).sum();
    }

    Optional<Slot> firstSlot(ImageLayout layout) {
        return objects.stream().findFirst().flatMap(object -> Members.first(layout, owner, direction, object));
    }
}
