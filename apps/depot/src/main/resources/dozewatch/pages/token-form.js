/** Trades the token for the cookie that comes with the page. It goes in a header, which no proxy logs. */
function onSignIn(then) {
  const [form, field, fault] = ["sign-in", "token", "token-fault"].map((id) => document.getElementById(id));
  const statusOf = (address, headers) => fetch(address, { headers, signal: AbortSignal.timeout(8000) }).then(({ status }) => status, () => 0);
  form.onsubmit = async (event) => {
    event.preventDefault();
    fault.textContent = "";
    const status = await statusOf("./", { Authorization: `Bearer ${encodeURIComponent(field.value.replace(/[\s\p{Cf}]/gu, ""))}` });
    if (status !== 200) {
      fault.textContent = status === 401 ? "That is not this page's token." : "The dashboard does not answer.";
    } else if ((await statusOf("./")) === 401) {
      fault.textContent = "The token is right, but this browser refuses the cookie. Allow cookies for this site.";
    } else {
      form.reset();
      then();
    }
  };
}
