package org.taktbus.hse;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.text.Suggestions;
import org.taktbus.hse.apdu.Body;
import org.taktbus.hse.apdu.Field;
import org.taktbus.hse.net.Endpoint;
import org.taktbus.hse.plan.Model;
import org.taktbus.hse.plan.Node;

/** One node's settings, given while its builder runs. The same ones serve the host and the device; each takes its own. */
public final class NodeOptions {
    private final int id;
    private final Model model;
    private final Map<String, Integer> fdaAddresses = new HashMap<>();
    private final Set<String> onChange = new HashSet<>();
    private String tag;
    private int address;
    private String deviceId = "";
    private boolean assigned = true;
    private boolean mandatory = true;
    private boolean tcp;
    private boolean configuration;
    private int selector = 1;

    NodeOptions(int id, Model model) {
        this.id = id;
        this.model = model;
        this.tag = "NODE-" + id;
    }

    /** The PD tag by which the host finds it: up to 32 ASCII characters. Default: {@code NODE-} and its id. */
    public NodeOptions tag(String text) {
        tag = checked("a tag", text);
        return this;
    }

    /** Its IPv4 address. A device binds this one alone, and needs it. A host that is given it takes the node from no other. */
    public NodeOptions address(String text) {
        address = Endpoint.unicast(text);
        return this;
    }

    /** The id from its maker. A host that is given it takes no other device, and assigns tag and index to this one if it has none. */
    public NodeOptions deviceId(String text) {
        deviceId = checked("a device id", text);
        return this;
    }

    /** The device starts without tag and index, and waits for a host to assign them. */
    public NodeOptions unassigned() {
        assigned = false;
        return this;
    }

    /** The network has not failed without it. */
    public NodeOptions optional() {
        mandatory = false;
        return this;
    }

    /** The host's session uses TCP in place of UDP. The simulator has only UDP. */
    public NodeOptions tcp() {
        tcp = true;
        return this;
    }

    /** The host's session is a configuration session, of which a device has one at a time. */
    public NodeOptions configuration() {
        configuration = true;
        return this;
    }

    /** The selector of its VFD, from 1 to 65,535. Default: 1. */
    public NodeOptions selector(int number) {
        selector = Draft.within("a selector", number, 1, 0xFFFF);
        return this;
    }

    /** The 32-bit FDA address of an input or output. Default: the node's id in the high half, the index in the low. */
    public NodeOptions fdaAddress(String variable, int flatAddress) {
        fdaAddresses.put(published(variable), flatAddress);
        return this;
    }

    /** An input or output is published when it changes, and otherwise four times in the loss time. */
    public NodeOptions onChange(String variable) {
        onChange.add(published(variable));
        return this;
    }

    private String published(String variable) {
        List<String> names = model.published().map(Model.Item::name).toList();
        if (!names.contains(variable)) {
            throw new ConfigurationException(
                    "there is no input or output '" + variable + "'" + Suggestions.hint(variable, names));
        }
        return variable;
    }

    private static String checked(String what, String text) {
        if (text.isBlank()) {
            throw new ConfigurationException(what + " must not be empty");
        }
        return Body.checkText(what, text.strip(), Field.PD_TAG.size());
    }

    Node build() {
        return new Node(
                id,
                model,
                tag,
                address,
                deviceId,
                assigned,
                mandatory,
                tcp,
                configuration,
                selector,
                Map.copyOf(fdaAddresses),
                Set.copyOf(onChange));
    }
}
