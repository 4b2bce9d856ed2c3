// Starts throwaway database servers on loopback, in temporary folders, from the installed programs.
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

const host = "127.0.0.1";

/** Something that a test needs is not installed. */
export class NotInstalledError extends Error {
  name = "NotInstalledError";
}

/**
 * For a mocha hook or test, given its `this`: runs `start` and returns its result. If what it needs is not installed,
 * the tests are skipped with the reason, except in CI, where that is a failure.
 */
export async function orSkip(test, start) {
  try {
    return await start();
  } catch (error) {
    if (!(error instanceof NotInstalledError) || process.env.CI === "true") throw error;
    console.warn(`\nSkipped "${test.test.parent.fullTitle()}": ${error.message}`);
    test.skip();
  }
}

function findProgram(names, folders, advice) {
  const candidates = [...(process.env.PATH ?? "").split(path.delimiter), ...folders].flatMap((folder) =>
    names.map((name) => path.join(folder, name)),
  );
  const found = candidates.find((file) => fs.existsSync(file));
  if (!found) throw new NotInstalledError(`${names[0]} was not found. ${advice}`);
  return found;
}

async function freePort() {
  const server = net.createServer().listen(0, host);
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A new folder, and how to run programs in it. Neither server will run as root. */
function workplace(name) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), `weftly-${name}-`));
  if (process.getuid?.() !== 0) return { folder, how: { cwd: folder } };
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"])));
  fs.chownSync(folder, uid, gid);
  return { folder, how: { cwd: folder, uid, gid } };
}

const remove = (folder) => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 });

async function serve({ folder, how }, { prepare, program, args, stopSignal, connect }) {
  try {
    await promisify(execFile)(prepare[0], prepare.slice(1), how);
  } catch (error) {
    remove(folder);
    throw error;
  }
  const log = path.join(folder, "server.log");
  // Another process may take the port between our look at it and the server's start.
  for (let attempt = 1; ; attempt++) {
    const port = await freePort();
    const output = fs.openSync(log, "a");
    const server = spawn(program, args(port), { ...how, stdio: ["ignore", output, output] });
    fs.closeSync(output);
    const exited = once(server, "exit");
    const running = () => server.exitCode === null && server.signalCode === null;
    const abandon = () => {
      server.kill(stopSignal);
      remove(folder);
    };
    process.on("exit", abandon);
    const stop = async () => {
      process.off("exit", abandon);
      server.kill(stopSignal);
      await exited;
      remove(folder);
    };
    for (const end = Date.now() + 60_000; running() && Date.now() < end; await sleep(50)) {
      if (await connect(port).then(Boolean, () => false)) return { port, stop };
    }
    if (running() || attempt === 3) {
      const text = fs.readFileSync(log, "utf8");
      await stop();
      throw new Error(`${program} did not start:\n${text}`);
    }
    process.off("exit", abandon);
  }
}

/**
 * Starts PostgreSQL. Returns `config` for `new pg.Pool(config)`, `url`, and `stop()`.
 * `settings` are server parameters. Nothing is synced to disk unless they say so.
 */
export function startPostgres(settings = {}) {
  const options = ["-U", "weftly", "--auth=trust", "--no-sync", "--no-locale", "--encoding=UTF8"];
  return servePostgres(["initdb", ...options], settings);
}

/** Starts a streaming standby of a server from `startPostgres`, and returns what that does. */
export function startStandby({ config: { port, user } }) {
  const options = ["-h", host, "-p", port, "-U", user, "--write-recovery-conf", "--checkpoint=fast", "--no-sync"];
  return servePostgres(["pg_basebackup", ...options], {});
}

/** `tool` is the program of PostgreSQL that fills the data folder. */
async function servePostgres([tool, ...options], settings) {
  const debian = "/usr/lib/postgresql";
  const versions = fs.existsSync(debian) ? fs.readdirSync(debian).sort((a, b) => b - a) : [];
  const folders = versions.map((version) => path.join(debian, version, "bin"));
  const program = findProgram(["postgres"], folders, "Install PostgreSQL (Debian: postgresql).");
  const { default: pg } = await import("pg");
  const place = workplace("postgres");
  const data = path.join(place.folder, "data");
  const configFor = (port) => ({ host, port, user: "weftly", database: "postgres" });
  const parameters = { listen_addresses: host, unix_socket_directories: "", fsync: "off", ...settings };
  const { port, stop } = await serve(place, {
    prepare: [path.join(path.dirname(fs.realpathSync(program)), tool), "-D", data, ...options],
    program,
    args: (port) => ["-D", data, "-p", port, ...Object.entries(parameters).map(([key, value]) => `--${key}=${value}`)],
    stopSignal: "SIGQUIT",
    async connect(port) {
      const client = new pg.Client(configFor(port));
      await client.connect();
      const { rows } = await client.query("SHOW data_directory");
      await client.end();
      return rows[0].data_directory === data;
    },
  });
  return { config: configFor(port), url: `postgres://weftly@${host}:${port}/postgres`, stop };
}

/** Starts PgBouncer in front of a server from `startPostgres`. Each transaction gets the next of its sessions. */
export async function startPooler({ config }) {
  const program = findProgram(["pgbouncer"], ["/usr/sbin"], "Install PgBouncer (Debian: pgbouncer).");
  const { default: pg } = await import("pg");
  const place = workplace("pgbouncer");
  const file = path.join(place.folder, "pgbouncer.ini");
  const { port, stop } = await serve(place, {
    prepare: [program, "--version"],
    program,
    args(port) {
      const database = `postgres = host=${host} port=${config.port} user=${config.user}`;
      const listening = [`listen_addr = ${host}`, `listen_port = ${port}`, "unix_socket_dir =", "auth_type = any"];
      const pooling = ["pool_mode = transaction", "server_round_robin = 1"];
      fs.writeFileSync(file, ["[databases]", database, "[pgbouncer]", ...listening, ...pooling, ""].join("\n"));
      return [file];
    },
    stopSignal: "SIGKILL",
    async connect(port) {
      const client = new pg.Client({ ...config, port });
      await client.connect();
      await client.end();
      return true;
    },
  });
  return { config: { ...config, port }, url: `postgres://${config.user}@${host}:${port}/postgres`, stop };
}

/** The path of a MySQL server that is tested in place of MariaDB. Debian cannot install both. */
export const mysqld = process.env.WEFTLY_MYSQLD;

function mariaDbPrograms() {
  const advice = "Install MariaDB (Debian: mariadb-server).";
  return {
    program: findProgram(["mariadbd"], ["/usr/sbin", "/usr/libexec"], advice),
    install: findProgram(["mariadb-install-db"], [], advice),
    always: ["--innodb-log-file-size=16M"],
    installing: ["--auth-root-authentication-method=normal", "--skip-test-db", "--skip-name-resolve"],
    serving: ["--skip-name-resolve"],
  };
}

const mySqlPrograms = () => ({
  program: mysqld,
  install: mysqld,
  always: [],
  installing: ["--initialize-insecure"],
  serving: ["--mysqlx=OFF", "--skip-log-bin"],
});

/** Starts MariaDB with these server `flags`. Returns `config` for mysql2's `createPool(config)`, `url`, and `stop()`. */
export async function startMariaDb(flags = []) {
  const { program, install, always, installing, serving } = mysqld ? mySqlPrograms() : mariaDbPrograms();
  const mysql = await import("mysql2/promise");
  const place = workplace("mariadb");
  const data = path.join(place.folder, "data");
  const shared = [
    "--no-defaults",
    `--datadir=${data}`,
    `--tmpdir=${place.folder}`,
    ...always,
    "--innodb-flush-log-at-trx-commit=0",
    "--innodb-flush-method=nosync",
  ];
  const { port, stop } = await serve(place, {
    prepare: [install, ...shared, ...installing],
    program,
    args: (port) => [
      ...shared,
      `--bind-address=${host}`,
      `--port=${port}`,
      `--socket=${place.folder}/socket`,
      ...serving,
      ...flags,
    ],
    stopSignal: "SIGKILL",
    async connect(port) {
      const connection = await mysql.createConnection({ host, port, user: "root" });
      const [[{ folder }]] = await connection.query("SELECT @@datadir AS folder");
      const ours = folder.includes(path.basename(place.folder));
      if (ours) await connection.query("CREATE DATABASE weftly");
      await connection.end();
      return ours;
    },
  });
  return { config: { host, port, user: "root", database: "weftly" }, url: `mysql://root@${host}:${port}/weftly`, stop };
}
