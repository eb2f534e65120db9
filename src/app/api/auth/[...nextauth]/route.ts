export { handleAuth as GET, handleAuth as POST } from "@/api/auth/next-auth";
