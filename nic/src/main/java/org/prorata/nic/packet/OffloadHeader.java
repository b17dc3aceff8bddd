package org.prorata.nic.packet;

/** Offsets in struct virtio_net_hdr, by which a packet socket says what is left to do to a frame. */
final class OffloadHeader {
    static final int FLAGS = 0;
    static final int GSO_TYPE = 1;
    static final int HEADERS_LENGTH = 2;
    static final int GSO_SIZE = 4;
    static final int CHECKSUM_START = 6;
    static final int CHECKSUM_FIELD = 8;
    static final int BYTES = 10;

    static final int NEEDS_CHECKSUM = 1;

    private OffloadHeader() {}
}
