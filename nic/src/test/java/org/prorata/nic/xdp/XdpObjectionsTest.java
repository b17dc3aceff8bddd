package org.prorata.nic.xdp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.prorata.core.plan.RouterPlan;
import org.prorata.nic.device.Offload;

class XdpObjectionsTest {
    private final FakeNic nic = new FakeNic();

    private String doubt() {
        return XdpObjections.doubt(nic.info(), RouterPlan.Mode.ROUTER).orElse("none");
    }

    @Test
    void aNicWhoseAnswersAreAllGoodRaisesNoDoubt() {
        assertThat(doubt()).isEqualTo("none");
    }

    @Test
    void aNicThatDoesNotCountItsQueuesIsNotTakenToHaveOne() {
        nic.queues = Optional.empty();
        assertThat(doubt()).contains("how many queues");
        assertThat(nic.info().receiveQueues()).isEqualTo(8);
    }

    @ParameterizedTest
    @CsvSource({
        "LRO, super-frames",
        "HARDWARE_GRO, super-frames",
        "VLAN_STRIPPING, VLAN",
        "SERVICE_VLAN_STRIPPING, VLAN"
    })
    void anOffloadThatHidesSomethingIsNamed(Offload offload, String word) {
        nic.offloads = Set.of(offload);
        assertThat(doubt()).contains(word);
        assertThat(XdpObjections.fatal(nic.info())).isEmpty();
    }

    @Test
    void ofVirtualDevicesOnlyAVethIsKnownToDeliverNoSuperFrames() {
        nic.physical = false;
        nic.kind = "bond";
        assertThat(doubt()).contains("super-frames");
        nic.kind = "veth";
        assertThat(doubt()).isEqualTo("none");
    }

    @ParameterizedTest
    @CsvSource({"HOST, host", "BRIDGE, VLAN"})
    void aVethIsDoubtedWhereTheHostOrItsTagsMatter(RouterPlan.Mode mode, String word) {
        nic.physical = false;
        nic.kind = "veth";
        nic.offloads = Set.of(Offload.VLAN_STRIPPING);
        assertThat(doubt()).isEqualTo("none");
        assertThat(XdpObjections.doubt(nic.info(), mode)).get().asString().contains(word);
    }

    @Test
    void aQdiscThatSomebodyPutThereIsNotBypassed() {
        nic.qdisc = "netem";
        assertThat(doubt()).contains("netem");
    }
}
