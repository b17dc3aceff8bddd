package org.prorata.nic.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.prorata.nic.device.DeviceLosses.Fresh;
import org.prorata.nic.netlink.LinkDetails.Losses;

class DeviceLossesTest {
    private static final Losses AT_START = new Losses(100, 200, 300);

    @Test
    void theNicsOverrunsCountFromTheStartAndSurviveItsReset() {
        DeviceLosses losses = new DeviceLosses(AT_START, false, false);
        assertThat(losses.look(new Losses(107, 250, 300), 0)).isEqualTo(new Fresh(7, 0));
        assertThat(losses.look(Losses.NONE, 0)).isEqualTo(new Fresh(0, 0));
        assertThat(losses.look(new Losses(2, 0, 0), 0)).isEqualTo(new Fresh(2, 0));
    }

    @Test
    void inZeroCopyWhatAnOlderDriverCallsDroppedIsAnOverrunToo() {
        assertThat(new DeviceLosses(AT_START, true, false).look(new Losses(100, 250, 300), 0))
                .isEqualTo(new Fresh(50, 0));
    }

    @Test
    void aSendThatWasSeenToFailIsNotCountedAgainEvenIfTheDeviceReportsItLate() {
        DeviceLosses losses = new DeviceLosses(AT_START, false, false);
        assertThat(losses.look(new Losses(100, 200, 310), 4).discardedFrames()).isEqualTo(6);
        assertThat(losses.look(new Losses(100, 200, 310), 9).discardedFrames()).isZero();
        assertThat(losses.look(new Losses(100, 200, 315), 9).discardedFrames()).isZero();
        assertThat(losses.look(new Losses(100, 200, 318), 9).discardedFrames()).isEqualTo(3);
    }

    @Test
    void theHostsOwnLossesAreNotOurs() {
        assertThat(new DeviceLosses(AT_START, false, true)
                        .look(new Losses(100, 200, 400), 0)
                        .discardedFrames())
                .isZero();
    }
}
