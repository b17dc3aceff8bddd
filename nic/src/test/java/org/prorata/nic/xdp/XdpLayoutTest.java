package org.prorata.nic.xdp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.prorata.nic.device.DeviceInfo;

class XdpLayoutTest {
    private final FakeNic nic = new FakeNic();

    private List<XdpLayout> zeroCopyLayouts() {
        return XdpLayout.candidates(nic.info(), true).stream()
                .filter(XdpLayout::zeroCopy)
                .toList();
    }

    /** igc and the 82599 are told a buffer's length in whole kilobytes, after the kernel's 256 bytes of headroom. */
    @ParameterizedTest
    @ValueSource(ints = {1500, 2000, 3040})
    void aFullFrameFitsAZeroCopyBufferThatTheNicRoundsDown(int mtu) {
        nic.mtu = mtu;
        assertThat(zeroCopyLayouts())
                .singleElement()
                .satisfies(layout ->
                        assertThat((layout.bufferBytes() - 256) / 1024 * 1024).isGreaterThanOrEqualTo(mtu + 26));
    }

    @ParameterizedTest
    @ValueSource(ints = {3050, 9000})
    void jumboFramesAreCopiedInPiecesSinceNicsChainTooFewBuffers(int mtu) {
        nic.mtu = mtu;
        assertThat(XdpLayout.candidates(nic.info(), true))
                .isNotEmpty()
                .allMatch(layout -> !layout.zeroCopy() && layout.multiBuffer());
    }

    @ParameterizedTest
    @CsvSource({"1, 256", "4, 2048", "8, 2048", "2, 8160"})
    void aQueueIsLentEnoughToFillTheNicsRingAndStillHoldFrames(int queues, int nicFrames) {
        nic.queues = Optional.of(new DeviceInfo.Queues(queues, queues, nicFrames));
        assertThat(zeroCopyLayouts()).singleElement().satisfies(layout -> {
            assertThat(layout.ringSize()).isGreaterThanOrEqualTo(nicFrames + 512);
            assertThat(Integer.bitCount(layout.ringSize())).isOne();
        });
    }

    @Test
    void aNicThatWouldNeedAGigabyteOrHidesItsRingIsCopiedFrom() {
        nic.queues = Optional.of(new DeviceInfo.Queues(64, 64, 2048));
        assertThat(zeroCopyLayouts()).isEmpty();
        nic.queues = Optional.of(new DeviceInfo.Queues(4, 4, 0));
        assertThat(zeroCopyLayouts()).isEmpty();
    }
}
