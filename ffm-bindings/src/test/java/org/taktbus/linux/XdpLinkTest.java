package org.taktbus.linux;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.taktbus.engine.LinkProvider;

class XdpLinkTest extends VethContract {
    @Override
    LinkProvider provider(String name) {
        return Links.afXdp(name);
    }

    @Test
    void shouldReportTheModeInForce() {
        assertThat(near.description()).isEqualTo("AF_XDP on near, driver mode, copying, queue 0");
        assertThat(space.ip("link show dev near")).contains(" xdp ");
    }
}
