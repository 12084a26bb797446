import { execFile } from 'node:child_process';
import { X509Certificate, generateKeyPairSync, sign } from 'node:crypto';
import { promisify } from 'node:util';
import { folderWith } from '../files/folder.js';

/** One element of ASN.1's DER. */
function element(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  return Buffer.of(
    tag,
    ...(length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255]),
    ...body,
  );
}

const sequence = (...parts) => element(0x30, ...parts);
const identifier = (hex) => element(6, Buffer.from(hex, 'hex'));
const [ECDSA_WITH_SHA256, COMMON_NAME, ALTERNATIVE_NAME] = ['2a8648ce3d040302', '550403', '551d11'].map(identifier);

/** A new key and its certificate for `localhost`, as PEM, so that no key need be kept in the repository. */
export function selfSigned() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  const name = sequence(element(0x31, sequence(COMMON_NAME, element(0x0c, 'localhost'))));
  const content = sequence(
    element(0xa0, element(2, [2])),
    element(2, [1]),
    sequence(ECDSA_WITH_SHA256),
    name,
    sequence(element(0x17, '200101000000Z'), element(0x18, '21000101000000Z')),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    element(0xa3, sequence(sequence(ALTERNATIVE_NAME, element(4, sequence(element(0x82, 'localhost')))))),
  );
  const signed = sequence(content, sequence(ECDSA_WITH_SHA256), element(3, [0], sign('sha256', content, privateKey)));
  return { key: privateKey.export({ type: 'pkcs8', format: 'pem' }), cert: new X509Certificate(signed).toString() };
}

/** Runs a module in a process that trusts the certificate, and gives what it prints. */
export async function runTrusting(t, cert, program, variables) {
  const env = {
    ...process.env,
    ...variables,
    GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: undefined,
    NODE_EXTRA_CA_CERTS: folderWith(t, { 'ca.pem': cert })('ca.pem'),
  };
  return (await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], { env })).stdout;
}
