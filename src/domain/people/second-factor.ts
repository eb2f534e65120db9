// next-auth hands the page nothing but a refusal's text, so the page knows these two by their words.
export const CODE_NEEDED = "Enter the code from your authenticator app, or a recovery code.";
export const CODE_WRONG = "This code is wrong, or has been used. Try the next one.";
