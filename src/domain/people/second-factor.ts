// next-auth passes only an error's message to the page, so the page recognises these two by their text.
export const CODE_NEEDED = "Enter the code from your authenticator app, or a recovery code.";
export const CODE_WRONG = "This code is wrong, or has been used. Try the next one.";
