package org.taktbus.linux;

import org.taktbus.engine.LinkProvider;

class PacketLinkTest extends VethContract {
    @Override
    LinkProvider provider(String name) {
        return Links.afPacket(name);
    }
}
