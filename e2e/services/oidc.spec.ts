import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";
import { expect, test, visit } from "../support/browser";

const newKey = (type, options) => generateKeyPairSync(type, options).privateKey.export({ format: "jwk" });

/** A real provider that signs in whoever `provider.account` is, without a form. */
async function startProvider(app, algorithm = "RS256") {
  const server = createServer().listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  const settings = {
    OIDC_ISSUER: `http://127.0.0.1:${server.address().port}`,
    OIDC_CLIENT_ID: "chitbook",
    OIDC_CLIENT_SECRET: "a sample secret",
  };
  const provider = new Provider(settings.OIDC_ISSUER, {
    clients: [
      {
        client_id: "chitbook",
        client_secret: "a sample secret",
        redirect_uris: [`${app.url}/api/auth/callback/oidc`],
        id_token_signed_response_alg: algorithm,
      },
    ],
    enabledJWA: { idTokenSigningAlgValues: ["RS256", "ES256", "HS256"] },
    jwks: { keys: [newKey("rsa", { modulusLength: 2048 }), newKey("ec", { namedCurve: "P-256" })] },
    claims: { email: ["email", "email_verified", "xms_edov"] },
    features: { devInteractions: { enabled: false } },
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId, ...provider.account }) }),
  });
  server.on("request", async (request, response) => {
    if (!request.url.startsWith("/interaction/")) return provider.callback()(request, response);
    const grant = new provider.Grant({ accountId: "sample", clientId: "chitbook" });
    grant.addOIDCScope("openid email");
    await provider.interactionFinished(request, response, {
      login: { accountId: "sample" },
      consent: { grantId: await grant.save() },
    });
  });
  await app.start(settings);
  return provider;
}

test("single sign-on lets in known, active people with a verified address, and nobody else", async ({
  page,
  newApp,
}) => {
  const app = await newApp();
  const provider = await startProvider(app);
  const [ann, gone, admin] = [await app.person("finance"), await app.person(), await app.admin()];
  await admin.mutate("people.change", { employee_id: gone.id, active: false });
  async function signInAs(email, email_verified) {
    provider.account = { email, email_verified };
    await visit(page, `${app.url}/signin?next=/my`);
    await page.getByRole("button", { name: "Use single sign-on" }).click();
  }

  for (const account of [
    ["stranger@example.com", true],
    [gone.email, true],
    [ann.email, false],
    [ann.email, undefined],
  ]) {
    await signInAs(...account);
    await expect(page.getByText("no verified e-mail address of an active person")).toBeVisible();
    expect((await page.request.get(`${app.url}/receipts`)).status()).toBe(401);
  }
  await signInAs(ann.email.toUpperCase(), true);
  await expect(page.getByRole("heading", { name: "My expenses" })).toBeVisible();
  await admin.mutate("people.change", { employee_id: ann.id, active: false });
  expect((await page.request.get(`${app.url}/receipts`)).status()).toBe(401);
});

for (const algorithm of ["ES256", "HS256"]) {
  test(`a provider may sign with ${algorithm}, and vouch for an address as Entra does`, async ({ page, newApp }) => {
    const app = await newApp();
    const provider = await startProvider(app, algorithm);
    const { email } = await app.person();
    for (const [xms_edov, shown] of [
      ["0", "mark addresses as verified"],
      ["1", "My expenses"],
    ]) {
      provider.account = { email, xms_edov };
      await visit(page, `${app.url}/signin?next=/my`);
      await page.getByRole("button", { name: "Use single sign-on" }).click();
      await expect(page.getByText(shown).first()).toBeVisible();
    }
  });
}
