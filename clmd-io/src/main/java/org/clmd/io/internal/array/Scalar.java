package org.clmd.io.internal.array;

import java.nio.ByteBuffer;

/** The binary forms of a number, by NumPy's names: float, integer or unsigned, and the bytes. */
enum Scalar {
  F8,
  F4,
  I8,
  I4,
  I2,
  I1,
  U8,
  U4,
  U2,
  U1;

  final int width = name().charAt(1) - '0';

  double get(ByteBuffer bytes, int at) {
    return switch (this) {
      case F8 -> bytes.getDouble(at);
      case F4 -> bytes.getFloat(at);
      case I8 -> (double) bytes.getLong(at);
      case I4 -> bytes.getInt(at);
      case I2 -> bytes.getShort(at);
      case I1 -> bytes.get(at);
      case U8 -> (double) bytes.getLong(at) + (bytes.getLong(at) < 0 ? 0x1p64 : 0);
      case U4 -> (double) Integer.toUnsignedLong(bytes.getInt(at));
      case U2 -> Short.toUnsignedInt(bytes.getShort(at));
      case U1 -> Byte.toUnsignedInt(bytes.get(at));
    };
  }
}
