// Sample messages, as a mail client would write them.
import MailComposer from "nodemailer/lib/mail-composer/index.js";

export const message = (options) =>
  new MailComposer({ to: "receipts@example.com", subject: "Lunch", text: "See the attachment.", ...options })
    .compile()
    .build();

export const RIDE = `<html><body><script>fetch("http://127.0.0.1:9/run")</script><img src="http://127.0.0.1:9/pixel.gif" width="1">
  <div style="display:none">Save $99.00 on your next total</div><h1>Thanks for riding</h1>
  <table><tr><td><p>Trip fare</p></td><td><p>€20.00</p></td></tr><tr><td>VAT 7%</td><td>€1.40</td></tr>
  <tr><td><p><b>Total</b></p></td><td><p><b>€21.40</b></p></td></tr></table></body></html>`;

export const FORWARDED_RIDE = `<p>For the fair. Regards, Ann</p><p>---------- Forwarded message ---------<br>From: <b>Swiftcab Receipts</b>
  &lt;noreply@swiftcab.example&gt;<br>Date: Tue, Feb 17, 2026 at 6:20 PM<br>Subject: Your ride<br>To: &lt;ann@example.com&gt;</p>${RIDE}`;
