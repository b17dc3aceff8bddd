package org.prorata.nic.netlink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.prorata.core.address.IpAddress;

/** The type-length-value attributes that end a message. One that is cut short, or of the wrong size, is absent. */
final class Attributes {
    static final int AF_INET = 2;
    static final int AF_INET6 = 10;
    static final int HEADER_BYTES = 4;

    private static final int TYPE_MASK = 0x3fff;

    private final ByteBuffer message;
    private final int start;

    Attributes(ByteBuffer message, int start) {
        this.message = message;
        this.start = start;
    }

    static int align(int bytes) {
        return (bytes + 3) & ~3;
    }

    static ByteBuffer slice(ByteBuffer whole, int offset, int bytes) {
        return whole.slice(offset, bytes).order(ByteOrder.nativeOrder());
    }

    @Nullable
    ByteBuffer get(int type) {
        for (int at = start; at + HEADER_BYTES <= message.limit(); ) {
            int length = message.getChar(at);
            if (length < HEADER_BYTES || length > message.limit() - at) {
                return null;
            }
            if ((message.getChar(at + 2) & TYPE_MASK) == type) {
                return slice(message, at + HEADER_BYTES, length - HEADER_BYTES);
            }
            at += align(length);
        }
        return null;
    }

    /** The attributes inside one, which are none if it is absent. */
    Attributes nested(int type) {
        ByteBuffer value = get(type);
        return new Attributes(value == null ? ByteBuffer.allocate(0) : value, 0);
    }

    int number(int type, int otherwise) {
        ByteBuffer value = get(type);
        return value != null && value.limit() == 4 ? value.getInt(0) : otherwise;
    }

    String text(int type) {
        ByteBuffer value = get(type);
        return value == null ? "" : UTF_8.decode(value).toString().split("\0", 2)[0];
    }

    OptionalLong mac(int type) {
        ByteBuffer value = get(type);
        if (value == null || value.limit() != 6) {
            return OptionalLong.empty();
        }
        value.order(ByteOrder.BIG_ENDIAN);
        return OptionalLong.of((long) value.getChar(0) << 32 | Integer.toUnsignedLong(value.getInt(2)));
    }

    @Nullable
    IpAddress address(int type, int family) {
        ByteBuffer value = get(type);
        return value == null ? null : address(value, family);
    }

    /** Null too for an IPv6 address in {@code ::ffff:0:0/96}, which would be taken for an IPv4 one. */
    static @Nullable IpAddress address(ByteBuffer value, int family) {
        value.order(ByteOrder.BIG_ENDIAN);
        if (family == AF_INET && value.limit() == 4) {
            return IpAddress.ofIpv4(value.getInt(0));
        }
        if (family == AF_INET6 && value.limit() == 16 && !IpAddress.isIpv4(value.getLong(0), value.getLong(8))) {
            return new IpAddress(value.getLong(0), value.getLong(8));
        }
        return null;
    }
}
