export { docsPage as GET } from "@/api/rest/docs-page";
