// The page that stands in for the desk until it has the token.

const address = new URL(location);
if (address.searchParams.has("token")) {
  document.getElementById("token-fault").textContent = "The token in that address is not this page's.";
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
}
document.getElementById("token").focus();
onSignIn(() => location.replace(location.pathname + location.search));
