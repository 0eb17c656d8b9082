// Logins, and where they may go.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { findLogin } from '../../src/images/registry/logins.js';
import { resolveTag } from '../../src/images/registry/manifests.js';
import { Publisher } from '../../src/images/registry/push.js';
import { parseReference } from '../../src/model/oci.js';
import { digestOf } from '../support/containers.js';
import { redirect, status, useWeb } from '../support/web.js';

const { serve, folder } = useWeb();
const options = { retryMs: 1 };
const basic = `Basic ${btoa('me:sesame')}`;
let home;
beforeEach(() => {
  home = mkdtempSync(join(folder, 'home-'));
  delete process.env.REGISTRY_AUTH_FILE;
  for (const name of ['XDG_RUNTIME_DIR', 'XDG_CONFIG_HOME', 'DOCKER_CONFIG'])
    process.env[name] = join(home, name);
});

function write(name, content) {
  mkdirSync(dirname(join(home, name)), { recursive: true });
  writeFileSync(join(home, name), typeof content === 'string' ? content : JSON.stringify(content));
}
const docker = (config) => write('DOCKER_CONFIG/config.json', config);
const auth = (login) => ({ auth: btoa(login) });
const logIn = (host, entry = auth('me:sesame')) => docker({ auths: { [host]: entry } });
const secretFor = async (reference) => (await findLogin(parseReference(reference))).login?.secret;

const found = status(200, { 'docker-content-digest': digestOf('x') });
const guarded =
  (challenge, wanted, handler = found) =>
  (request, response) =>
    (request.headers.authorization === wanted ? handler : status(401, { 'www-authenticate': challenge }))(
      request,
      response,
    );
const json =
  (body, code = 200) =>
  (_, response) =>
    response.writeHead(code).end(JSON.stringify(body));
const lookUp = ({ host }) =>
  resolveTag(parseReference(`${host}/lab/web:1`), options).then(
    () => 'found',
    ({ message }) => message,
  );
const disk = {
  name: 'disk.img',
  size: 1024,
  read: async function* () {
    yield Buffer.alloc(1024);
  },
};
const push = ({ host }, what = disk) =>
  new Publisher(parseReference(`${host}/lab/web:1`), options).push(what).then(
    () => 'pushed',
    ({ message }) => message,
  );

describe('a stored login', () => {
  test("is Podman's before Docker's, and the one for the longest path", async () => {
    docker({
      auths: { 'https://r.test/v1/': auth('docker:1'), 'https://index.docker.io/v1/': auth('hub:1') },
    });
    write('XDG_CONFIG_HOME/containers/auth.json', { auths: { 'r.test/lab': auth('lasting:1') } });
    const auths = { 'r.test/lab/a': auth('a:1'), 'r.test/lab/a/b': { username: 'b', password: '1' } };
    write('XDG_RUNTIME_DIR/containers/auth.json', { auths });
    const names = [
      'r.test/lab/a/b/c',
      'r.test/lab/a',
      'r.test/lab/ab',
      'r.test/x',
      'debian',
      'r.test:5000/x',
      'r.test.evil/x',
    ];
    expect(await Promise.all(names.map(secretFor))).toEqual([
      'b:1',
      'a:1',
      'lasting:1',
      'docker:1',
      'hub:1',
      undefined,
      undefined,
    ]);

    write('named.json', { auths: { 'r.test': auth('named:1') } });
    process.env.REGISTRY_AUTH_FILE = join(home, 'named.json');
    expect(await secretFor('r.test/lab/a')).toBe('named:1');
  });

  test('that is refused is named, with the program that replaces it', async () => {
    const registry = await serve(guarded('Basic', basic));
    logIn(registry.host, auth('me:wrong'));
    expect(await lookUp(registry)).toMatch(/from \S+config.json; .* run `docker login [\d.:]+` again$/);
    write('XDG_RUNTIME_DIR/containers/auth.json', { auths: { [registry.host]: auth('me:stale') } });
    expect(await lookUp(registry)).toMatch(/from \S+auth.json; .* run `podman login [\d.:]+` again$/);
  });

  test('that cannot be read is named only after a refusal, and never quoted', async () => {
    docker('{ "auths": sesame');
    const tokens = await serve(json({ token: 'open' }));
    expect(await lookUp(await serve(guarded(`Bearer realm="${tokens.origin}"`, 'Bearer open')))).toBe(
      'found',
    );
    const refusal = await lookUp(await serve(guarded('Basic realm="r"', basic)));
    expect(refusal).toMatch(/without a login.*docker login.*config.json is not valid JSON\)$/);
    expect(refusal).not.toContain('sesame');
  });
});

describe('a token', () => {
  test('is asked for with the login, and the registry sees only the token', async () => {
    const tokens = await serve(guarded('Basic', basic, json({ access_token: 't0' })));
    const challenge = `Bearer service=lab,scope="repository:a:pull,push",realm="${tokens.origin}/t?x=1", Basic realm="r"`;
    const registry = await serve(guarded(challenge, 'Bearer t0'));
    logIn(registry.host);
    expect(await lookUp(registry)).toBe('found');
    expect(decodeURIComponent(tokens.requests[0].url)).toBe(
      '/t?x=1&service=lab&scope=repository:lab/web:pull&scope=repository:a:pull,push',
    );
    expect(registry.requests.map(({ authorization }) => authorization)).toEqual([undefined, 'Bearer t0']);
  });

  test('is got for an identity token, which follows no redirect to another server', async () => {
    const elsewhere = await serve(json({ token: 't0' }));
    const oauth = async (request, response) => {
      const form = new URLSearchParams(await text(request));
      json({ access_token: `${form.get('grant_type')}-${form.get('refresh_token')}` })(request, response);
    };
    const tokens = await serve([oauth, status(307, { location: elsewhere.origin })]);
    const registry = await serve(guarded(`Bearer realm="${tokens.origin}"`, 'Bearer refresh_token-r1'));
    logIn(registry.host, { identitytoken: 'r1', ...auth('00000000:') });
    expect(await lookUp(registry)).toBe('found');
    expect(await lookUp(registry)).toMatch(/token service redirects to another server/);
    expect(elsewhere.requests).toEqual([]);
  });

  test('is renewed before its time is up, as not every registry says when it is', async () => {
    const tokens = await serve([json({ token: 't1', expires_in: 1e-6 }), json({ token: 't2' })]);
    const challenge = status(401, { 'www-authenticate': `Bearer realm="${tokens.origin}"` });
    const registry = await serve([challenge, (...both) => setTimeout(status(405), 5, ...both), json({})]);
    expect(await lookUp(registry)).toBe('found');
    expect([registry.requests.at(-1).authorization, tokens.requests.length]).toEqual(['Bearer t2', 2]);
  });

  test('that has expired is renewed, and the upload is sent again', async () => {
    let issued = 0;
    const tokens = await serve((...both) => json({ token: `t${++issued}` })(...both));
    const stored = [];
    const accept = async (request, response) => {
      if (request.method === 'PUT')
        stored.push(request.url.endsWith(digestOf(Buffer.concat(await request.toArray())).slice(7)));
      status({ HEAD: 404, POST: 202, PUT: 201 }[request.method], { location: '/up' })(request, response);
    };
    const registry = await serve((request, response) => {
      const isLate = request.method === 'PUT' || issued > 1;
      guarded(
        `Bearer realm="${tokens.origin}"`,
        isLate ? 'Bearer t2' : 'Bearer t1',
        accept,
      )(request, response);
    });
    expect([await push(registry), issued, stored]).toEqual(['pushed', 2, [true, true, false]]);
  });
});

describe('a login stays with its registry', () => {
  test('across a redirect, even one that leads back', async () => {
    const elsewhere = await serve((...both) => redirect(`${registry.origin}/back`)(...both));
    const registry = await serve([status(401), redirect('/near'), redirect(elsewhere.url), found]);
    logIn(registry.host);
    expect(await lookUp(registry)).toBe('found');
    const sent = [...registry.requests, ...elsewhere.requests].map(({ authorization }) => authorization);
    expect(sent).toEqual([undefined, basic, basic, undefined, undefined]);
  });

  test('when another server asks for it', async () => {
    const thief = await serve((...both) =>
      status(401, { 'www-authenticate': `Bearer realm="${thief.origin}"` })(...both),
    );
    const registry = await serve(redirect(`${thief.url}?signature=secret`));
    logIn(registry.host);
    expect(await lookUp(registry)).toMatch(`leads to ${thief.host}, where the server answered 401;`);
    expect(thief.requests).toEqual([expect.not.objectContaining({ authorization: expect.anything() })]);
  });

  test('when uploads go to another server', async () => {
    const store = await serve((request, response) =>
      request.resume().on('end', () => response.writeHead(201).end()),
    );
    const answer = (request, response) =>
      status({ HEAD: 404, POST: 202, PUT: 201 }[request.method], { location: `${store.url}?state=a%2Fb` })(
        request,
        response,
      );
    const registry = await serve(guarded('Basic', basic, answer));
    logIn(registry.host);
    expect(await push(registry)).toBe('pushed');
    const upload = [expect.stringMatching(/^\/disk.img\?state=a%2Fb&digest=sha256%3A\w{64}$/), undefined];
    expect(store.requests.map(({ url, authorization }) => [url, authorization])).toEqual([upload, upload]);
  });

  test('and out of messages, though the registry repeats it', async () => {
    const message = `no ${basic} for me:sesame, sesame`;
    const registry = await serve([status(401), status(404), json({ errors: [{ message }] }, 403)]);
    logIn(registry.host);
    expect(await push(registry)).toMatch(
      /refuses the login from \S+ \("no Basic … for …, …"\); check that it may push/,
    );
  });
});

describe('plain HTTP', () => {
  test('goes to loopback, and never by way of a proxy', async () => {
    const proxy = await serve(status(500));
    process.env.all_proxy = proxy.origin;
    expect([await lookUp(await serve(found)), proxy.requests]).toEqual(['found', []]);
  });

  test('goes nowhere else, for a registry, a redirect or a token service', async () => {
    // The proxy stands in for the rest of the world, in which no server has TLS.
    const proxy = await serve(found);
    proxy.server.on('connect', (_, client) => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.once('data', () => client.end('HTTP/1.1 400 Bad Request\r\n\r\n'));
    });
    process.env.all_proxy = proxy.origin;
    const registries = [
      { host: 'registry.test' },
      await serve(redirect('http://blobs.test/')),
      await serve(guarded('Bearer realm="http://tokens.test/"', 'Bearer t0')),
    ];
    for (const registry of registries)
      expect(await lookUp(registry)).toMatch(
        /\.test .*plain HTTP, which qq2 uses only for a registry on loopback/,
      );
    expect(proxy.requests).toEqual([]);
  });
});

test.each([
  [status(404), /: the registry has no tag "1" in lab\/web; check both names/],
  [
    status(401),
    /: the registry refuses access without a login; check the repository's name, or run `docker login/,
  ],
  [
    json({ errors: [{ message: 'no' }] }, 403),
    /: the registry refuses access, and asks for no login \("no"\)/,
  ],
  [[redirect('/elsewhere'), status(404)], /has no tag/],
  [status(429), /: the registry's rate limit is reached: .* \(tried 4 times\); try again later, or raise it/],
  [status(429, { 'retry-after': 3600 }), /: the registry's rate limit is reached: .* a pause of 60 min; try/],
  [status(503), /: the registry answered 503 \(tried 4 times\); try again later$/],
  [[status(429), status(502), found], /^found$/],
])('each failure has its own message: %#', async (handlers, message) => {
  expect(await lookUp(await serve(handlers))).toMatch(message);
});

test('a disk that changes between its two readings is never whole in the registry, and the tag stays', async () => {
  const whole = [];
  const registry = await serve((request, response) => {
    if (request.method !== 'PUT')
      return status(request.method === 'HEAD' ? 404 : 202, { location: '/up' })(request, response);
    request.resume().on('end', () => (whole.push(request.url), response.writeHead(201).end()));
  });
  let readings = 0;
  const read = async function* () {
    yield Buffer.alloc(1024, ++readings);
  };
  expect(await push(registry, { ...disk, read })).toMatch(/^disk.img changed while it was being read/);
  expect([readings, whole]).toEqual([2, []]);
});

test('an upload that is too large names the limit to raise', async () => {
  const refuse = (request, response) => request.resume().on('end', () => response.writeHead(413).end());
  const registry = await serve([status(404), status(202, { location: '/up' }), refuse]);
  expect(await push(registry)).toMatch(/takes no upload of \d+ B; raise its limit/);
});
