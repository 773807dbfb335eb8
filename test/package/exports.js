export const EXPORTS = {
  "base64-web-streams": [
    ...[
      "BASE64URL",
      "Base64Decoder",
      "Base64DecoderStream",
      "Base64Encoder",
      "Base64EncoderStream",
    ],
    ...["Base64Error", "LineWrapStream", "MIME", "PEM", "customAlphabet", "decode", "decodeInto"],
    ...["decodedLength", "encode", "encodeInto", "encodedLength", "isBase64", "maxDecodedLength"],
    "streamOf",
    "withDrain",
  ],
  "base64-web-streams/engines": ["nativeEngine", "portableEngine", "simdEngine"],
  "base64-web-streams/json": [
    "JsonError",
    "JsonFieldDecoderStream",
    "JsonSequenceDecoderStream",
    "Uploads",
    "base64Field",
    "jsonBody",
    "parseJson",
    "parseJsonSequence",
  ],
  "base64-web-streams/data-url": ["DataUrlDecoderStream", "DataUrlEncoderStream"],
  "base64-web-streams/pem": ["PemDecoderStream", "decodePem"],
};
