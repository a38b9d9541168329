#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Command, Option } from 'commander';
import { messageOf, stderrLogger } from './logger.ts';
import { configure, DEFAULT_HOST, DEFAULT_PORT, type UncheckedOptions } from './options.ts';

interface Flags extends UncheckedOptions {
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

/** `--data-dir` can also be given as `LAKEWIRE_DATA_DIR`, and so on. */
function flag(name: string, value: string, description: string): Option {
  return new Option(`--${name} <${value}>`, description).env(`LAKEWIRE_${name.toUpperCase().replaceAll('-', '_')}`);
}

function readFlags(): Flags {
  const manifest: { version: string; description: string } = JSON.parse(
    readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
  );
  return new Command('lakewire')
    .description(manifest.description)
    .version(manifest.version)
    .addOption(flag('data-dir', 'directory', 'where the data lives').default('./lakewire-data'))
    .addOption(flag('host', 'address', 'the loopback address to listen on').default(DEFAULT_HOST))
    .addOption(flag('port', 'number', 'the port to listen on; 0 picks a free one').default(DEFAULT_PORT))
    .addOption(flag('dialect', 'name', 'what new connections speak: postgres or lakehouse').default('postgres'))
    .addOption(flag('memory-limit', 'size', "for queries, such as 2GB; by default half the machine's memory"))
    .addOption(flag('threads', 'number', 'workers for queries; by default one for each core'))
    .addOption(flag('tls-cert', 'file', 'not supported').hideHelp())
    .addOption(flag('tls-key', 'file', 'not supported').hideHelp())
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'lakewire:')) })
    .parse()
    .opts<Flags>();
}

/** A second signal finds no listener and ends the process at once, which loses nothing that was committed. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    // Ctrl-C under npm arrives twice, from the terminal and from npm, so the listeners stay for a moment.
    const onSignal = (): void => {
      setTimeout(() => process.off('SIGINT', onSignal).off('SIGTERM', onSignal), 1000).unref();
      resolve();
    };
    process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  });
}

async function main(): Promise<void> {
  const { tlsCert, tlsKey, ...options } = readFlags();
  if (tlsCert !== undefined || tlsKey !== undefined) throw new Error('TLS is not supported');
  if (process.env.LAKEWIRE_PASSWORD !== undefined) {
    throw new Error('LAKEWIRE_PASSWORD is set, but authentication is not supported');
  }
  const configuration = configure(options);
  const stopped = stopSignal();
  // Dead buffers count against the room that a heap may grow by. With the little room that V8 leaves a small heap, a
  // load starts a full collection twice a second, before a cheap one of the young objects would have freed them.
  setFlagsFromString('--heap-growing-percent=300');
  // Loaded late, so that --help and a mistyped flag do not wait for the engine.
  const { serve } = await import('./server.ts');
  const server = await serve(configuration);
  process.on('unhandledRejection', (reason) => stderrLogger.error('internal error', reason));
  console.log(`Lakewire is listening on ${new URL(server.url).host}. Connect with: psql ${server.url}`);
  await stopped;
  await server.close();
}

try {
  await main();
} catch (error) {
  console.error(`lakewire: ${messageOf(error)}`);
  process.exitCode = 1;
}
